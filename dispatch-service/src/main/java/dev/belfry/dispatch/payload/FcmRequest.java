package dev.belfry.dispatch.payload;

import java.util.List;

/**
 * What is sent to FCM for one device.
 *
 * @param body the whole HTTP v1 request
 */
public record FcmRequest(String body, List<Warning> warnings) {
  /** The bytes that count towards FCM's limit. It parses the body, so it is not for every push. */
  public int size() {
    return FcmSize.of(JsonText.parse(body).path("message"));
  }

  public int limit() {
    return FcmSize.LIMIT;
  }

  @Override
  public String toString() {
    return "FcmRequest" + warnings;
  }
}
