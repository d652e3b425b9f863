package dev.belfry.simulator.script;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What happens to a valid request in place of the usual answer.
 *
 * @param reason the provider's own code, which each stand-in puts in its own error shape
 * @param accepting whether the push reaches the device, whatever the sender is told
 */
public record Fault(
    Kind kind,
    int status,
    @Nullable String reason,
    Map<String, String> headers,
    @Nullable String body,
    @Nullable Instant timestamp,
    Duration delay,
    boolean accepting) {

  /** The ways in which a request can end. */
  public enum Kind {
    PASS,
    STATUS,
    HANG,
    RESET,
    CLOSE,
    GO_AWAY,
    OMIT
  }

  private static final Fault USUAL = of(Kind.PASS, true);

  public Fault {
    if (kind == Kind.STATUS && (status < 200 || status > 599)) {
      throw new IllegalArgumentException("status must be from 200 to 599, not " + status);
    }
    if (delay.isNegative()) {
      throw new IllegalArgumentException("a delay must not be negative");
    }
    headers = Map.copyOf(headers);
  }

  /** The usual answer, as a step in a sequence. */
  public static Fault pass() {
    return USUAL;
  }

  /** The usual answer, late. */
  public static Fault delay(Duration delay) {
    return pass().delayed(delay);
  }

  /** An error that carries no code of the provider's. */
  public static Fault status(int status) {
    return status(status, null);
  }

  public static Fault status(int status, @Nullable String reason) {
    return new Fault(Kind.STATUS, status, reason, Map.of(), null, null, Duration.ZERO, false);
  }

  /** An answer with exactly this body. */
  public static Fault raw(int status, String contentType, String body) {
    return new Fault(
        Kind.STATUS,
        status,
        null,
        Map.of("content-type", contentType),
        body,
        null,
        Duration.ZERO,
        false);
  }

  public static Fault htmlBadGateway() {
    return raw(502, "text/html", "<!DOCTYPE html><title>502</title><h1>Bad Gateway</h1>");
  }

  /** An Expo ticket or receipt with this error code. */
  public static Fault error(String code) {
    return status(200, code);
  }

  /** Leaves an Expo receipt out of the answer. */
  public static Fault omit() {
    return of(Kind.OMIT, false);
  }

  /** Reads the request and never answers. */
  public static Fault hang() {
    return of(Kind.HANG, false);
  }

  /** Resets the stream with INTERNAL_ERROR. */
  public static Fault reset() {
    return of(Kind.RESET, false);
  }

  /** Drops the connection, and with it every request still open on it. */
  public static Fault close() {
    return of(Kind.CLOSE, false);
  }

  /** Answers as usual, sends GOAWAY, ignores later streams, and leaves the socket open. */
  public static Fault goAway() {
    return of(Kind.GO_AWAY, true);
  }

  public Fault retryAfter(Duration wait) {
    return header("retry-after", Long.toString(wait.toSeconds()));
  }

  public Fault header(String name, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(name.toLowerCase(Locale.ROOT), value);
    return new Fault(kind, status, reason, more, body, timestamp, delay, accepting);
  }

  /** Sets when APNs found the token dead, for a 410. The default is the time of the request. */
  public Fault timestamp(Instant since) {
    return new Fault(kind, status, reason, headers, body, since, delay, accepting);
  }

  public Fault delayed(Duration wait) {
    return new Fault(kind, status, reason, headers, body, timestamp, wait, accepting);
  }

  /** Lets the push reach the device first, so that only the answer is lost. */
  public Fault afterAccepting() {
    return new Fault(kind, status, reason, headers, body, timestamp, delay, true);
  }

  private static Fault of(Kind kind, boolean accepting) {
    return new Fault(kind, 0, null, Map.of(), null, null, Duration.ZERO, accepting);
  }
}
