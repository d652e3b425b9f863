package dev.belfry.gateway.webhooks;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.settings.WebhookSettings;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How one call ended.
 *
 * @param status the receiver's, or 0 if it gave none
 * @param retryAfter the least wait that it asked for
 * @param cause for the log; it holds nothing of the outcome
 */
record CallResult(int status, Duration retryAfter, String cause) {
  private static final int GONE = 410;

  static CallResult answered(int status, @Nullable String retryAfter, Instant now) {
    return new CallResult(
        status, wait(requireNonNullElse(retryAfter, "").strip(), now), "HTTP " + status);
  }

  static CallResult unanswered(Throwable failure) {
    // The message of a timeout quotes the URL's path, which may be a secret.
    return new CallResult(0, Duration.ZERO, failure.getClass().getSimpleName());
  }

  boolean taken() {
    return status >= 200 && status < 300;
  }

  /** When to call again, or empty to give up. The jitter runs from 0 to 1. */
  Optional<Instant> nextTry(
      WebhookQueue.Call call, WebhookSettings settings, double jitter, Instant now) {
    Duration grown = settings.firstDelay().multipliedBy(1L << Math.min(call.failures(), 24));
    Duration backoff = Collections.min(List.of(grown, settings.maxDelay()));
    Duration asked = Collections.min(List.of(retryAfter, settings.maxDelay()));
    Instant due =
        now.plus(Collections.max(List.of(backoff, asked)))
            .plusMillis(Math.round(backoff.toMillis() * jitter / 4));
    return status == GONE || due.isAfter(call.createdAt().plus(settings.giveUpAfter()))
        ? Optional.empty()
        : Optional.of(due);
  }

  private static Duration wait(String header, Instant now) {
    if (header.matches("[0-9]{0,9}")) {
      return header.isEmpty() ? Duration.ZERO : Duration.ofSeconds(Long.parseLong(header));
    }
    try {
      return Duration.between(
          now, ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME).toInstant());
    } catch (DateTimeParseException unreadable) {
      return Duration.ZERO;
    }
  }
}
