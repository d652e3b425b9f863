package dev.belfry.pipeline;

import java.time.Instant;

/** A device has stopped being its user's, so deliveries that are on their way to it must end. */
public record SignOut(String app, String deviceId, Instant at) implements Routed {
  @Override
  public String topic() {
    return InnerTopics.SIGN_OUTS;
  }

  @Override
  public String key() {
    return deviceId;
  }
}
