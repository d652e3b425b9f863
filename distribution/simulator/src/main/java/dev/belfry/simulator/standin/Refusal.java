package dev.belfry.simulator.standin;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/** A provider's no: its status, its own code if it has one, and the broken rule in words. */
public final class Refusal extends Exception {
  private final int status;
  private final @Nullable String reason;
  private final String detail;
  private final @Nullable JsonNode particulars;

  public Refusal(int status, @Nullable String reason, String detail) {
    this(status, reason, detail, null);
  }

  public Refusal(
      int status, @Nullable String reason, String detail, @Nullable JsonNode particulars) {
    super(detail, null, false, false);
    this.status = status;
    this.reason = reason;
    this.detail = detail;
    this.particulars = particulars;
  }

  public static void unless(boolean condition, int status, @Nullable String reason, String detail)
      throws Refusal {
    if (!condition) {
      throw new Refusal(status, reason, detail);
    }
  }

  public int status() {
    return status;
  }

  public @Nullable String reason() {
    return reason;
  }

  public String detail() {
    return detail;
  }

  /**
   * What else the provider's error shape carries: a timestamp, a field's name, a list of tokens.
   */
  public @Nullable JsonNode particulars() {
    return particulars;
  }
}
