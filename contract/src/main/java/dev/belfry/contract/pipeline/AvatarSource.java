package dev.belfry.contract.pipeline;

/** Tells the avatar cache which picture a link stands for, so that it can fetch it ahead. */
public record AvatarSource(String app, String link, String url) implements Routed {
  @Override
  public String topic() {
    return InnerTopics.AVATARS;
  }

  @Override
  public String key() {
    return link;
  }
}
