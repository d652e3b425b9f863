package dev.belfry.dispatch.retries;

import dev.belfry.contract.Address;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.settings.RetrySettings;
import java.time.Duration;
import java.time.Instant;

/** A delivery that fell due at {@link #DUE}, and the default retry policy. */
public final class Examples {
  public static final Instant DUE = Instant.parse("2026-01-15T12:00:00Z");
  static final RetryPolicy POLICY =
      new RetryPolicy(
          new RetrySettings(Duration.ofSeconds(10), Duration.ofMinutes(15), Duration.ofHours(1)));

  private Examples() {}

  public static Delivery delivery(Integer ttl, Attempt attempt, boolean followed) {
    Notification content = Notification.builder().body("Hi").ttl(ttl).build();
    return new Delivery(
        new Message("demo", "n-1", content, Lane.EXPRESS, DUE, DUE, null, null),
        "sam",
        Device.of("d-1", Address.of(Provider.APNS, "ab12")),
        new Presentation(null, null, 3, false),
        attempt,
        followed);
  }
}
