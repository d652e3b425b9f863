package dev.belfry.contract.pipeline;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Tells the avatar cache which picture a link stands for, so that it can fetch it ahead.
 *
 * @param user the sender whose picture it is, so that erasing them forgets it
 * @param at when the link was handed out
 * @param due when its notification is to be sent, which is when the link's retention begins
 * @deprecated Internal to Belfry; now in its {@code pipeline} module.
 */
@Deprecated
public record AvatarSource(
    String app, String link, String url, @Nullable String user, Instant at, Instant due)
    implements Routed {
  @Override
  public String topic() {
    return InnerTopics.AVATARS;
  }

  @Override
  public String key() {
    return link;
  }
}
