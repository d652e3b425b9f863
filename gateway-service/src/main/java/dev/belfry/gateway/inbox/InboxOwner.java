package dev.belfry.gateway.inbox;

import static java.util.Objects.requireNonNull;

import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Ids;
import java.util.UUID;

/** The user whose inbox it is. */
record InboxOwner(String app, String user) {
  static InboxOwner of(Delivery delivery) {
    return new InboxOwner(delivery.app(), requireNonNull(delivery.user(), "An inbox needs a user"));
  }

  UUID itemKey(String notificationId) {
    return Ids.of(app, notificationId, user);
  }
}
