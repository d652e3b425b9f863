package dev.belfry.contract.pipeline;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Provider;
import org.jspecify.annotations.Nullable;

/**
 * A message and its audience, for the token service. Whatever has waited enters again as one of
 * these, so that devices and preferences are looked up afresh.
 *
 * @param resume why it enters again; absent the first time
 * @deprecated Internal to Belfry; now in its {@code pipeline} module.
 */
@Deprecated
public record Request(Message message, Audience to, @Nullable Resume resume) implements Carrier {
  /** The user, if the request is for exactly one. */
  @Override
  public @Nullable String user() {
    return to instanceof Audience.Users listed && listed.users().size() == 1
        ? listed.users().get(0)
        : null;
  }

  @Override
  public @Nullable String deviceId() {
    return resume instanceof Resume.Retry retry ? retry.deviceId() : null;
  }

  @Override
  public @Nullable Provider provider() {
    return resume instanceof Resume.Retry retry ? retry.provider() : null;
  }

  @Override
  public String topic() {
    return InnerTopics.requests(message.lane());
  }
}
