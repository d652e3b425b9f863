package dev.belfry.dispatch.payload;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Texts;
import dev.belfry.pipeline.Delivery;

/** A delivery that cannot become a request. Trying again cannot help, and the token is innocent. */
public final class Unsendable extends RuntimeException {
  public static final String TOO_LARGE = "payload-too-large";
  public static final String RESERVED_KEY = "reserved-data-key";
  public static final String INVALID = "invalid-payload";
  public static final String NO_TEXT = "no-text";
  public static final String UNKNOWN_BUNDLE = "unknown-bundle-id";
  public static final String UNSUPPORTED_KIND = "unsupported-kind";

  private final String reason;

  /** The detail may name a key, but never holds a notification's text. */
  public Unsendable(String reason, String detail) {
    super(Texts.printable(detail, 300), null, false, false);
    this.reason = reason;
  }

  public static Unsendable unsupported(Delivery delivery) {
    return new Unsendable(
        UNSUPPORTED_KIND,
        delivery.provider().wire() + " cannot carry " + delivery.message().content().kind().wire());
  }

  public String reason() {
    return reason;
  }

  public String detail() {
    return requireNonNullElse(getMessage(), reason);
  }
}
