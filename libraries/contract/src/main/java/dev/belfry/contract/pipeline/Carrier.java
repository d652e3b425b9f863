package dev.belfry.contract.pipeline;

import dev.belfry.contract.Subject;
import java.time.Instant;

/**
 * A record that carries a {@link Message} one stage further.
 *
 * @deprecated Internal to Belfry; now in its {@code pipeline} module.
 */
@Deprecated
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
