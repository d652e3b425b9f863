package dev.belfry.dispatch.transport;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;

/** Reads HTTP's {@code Retry-After} header. */
public final class RetryAfter {
  private RetryAfter() {}

  /** The wait that it asks for, in seconds or as a date; {@code otherwise} if it says nothing. */
  public static Duration parse(@Nullable String header, Instant now, Duration otherwise) {
    if (header == null) {
      return otherwise;
    }
    String text = header.strip();
    if (text.matches("[0-9]{1,9}")) {
      return Duration.ofSeconds(Long.parseLong(text));
    }
    try {
      Instant until = DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from);
      return until.isAfter(now) ? Duration.between(now, until) : Duration.ZERO;
    } catch (DateTimeException e) {
      return otherwise;
    }
  }
}
