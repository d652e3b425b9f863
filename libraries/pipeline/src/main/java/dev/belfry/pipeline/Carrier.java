package dev.belfry.pipeline;

import dev.belfry.contract.Subject;
import java.time.Instant;

/** A record that carries a {@link Message} one stage further. */
public interface Carrier extends Subject, Routed {
  Message message();

  @Override
  default String app() {
    return message().app();
  }

  @Override
  default String notificationId() {
    return message().id();
  }

  @Override
  default Instant began() {
    return message().acceptedAt();
  }

  @Override
  default String key() {
    return InnerTopics.key(this);
  }
}
