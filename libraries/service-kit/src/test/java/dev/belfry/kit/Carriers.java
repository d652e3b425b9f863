package dev.belfry.kit;

import dev.belfry.contract.Address;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.Recipient;
import java.time.Instant;
import java.util.Collections;

/** Recipients and deliveries for tests. */
public final class Carriers {
  public static final Presentation PLAIN = new Presentation(null, null, null, false);

  private Carriers() {}

  public static Message message(String id, String body) {
    Instant at = Instant.parse("2026-01-15T12:00:00.123Z");
    return new Message(
        "demo", id, Notification.builder().body(body).build(), Lane.BULK, at, at, null, null);
  }

  public static Recipient recipient(Message message, String user, int devices) {
    return new Recipient(
        message, user, Collections.nCopies(devices, phone(user)), null, false, null);
  }

  public static Delivery delivery(Message message, String user) {
    return new Delivery(message, user, phone(user), PLAIN, Attempt.FIRST, false);
  }

  public static Device phone(String user) {
    return Device.of("phone of " + user, Address.of(Provider.APNS, "ab".repeat(32)));
  }
}
