package dev.belfry.gateway.inbox;

import static java.util.Objects.requireNonNull;

import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Ids;
import java.util.UUID;

/** The user whose inbox it is. */
record Owner(String app, String user) {
  static Owner of(Delivery delivery) {
    return new Owner(delivery.app(), requireNonNull(delivery.user(), "An inbox needs a user"));
  }

  UUID itemKey(String notificationId) {
    return Ids.of(app, notificationId, user);
  }
}
