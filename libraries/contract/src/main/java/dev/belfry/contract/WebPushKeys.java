package dev.belfry.contract;

/** A browser subscription's keys, in base64url without padding. */
public record WebPushKeys(String p256dh, String auth) {
  @Override
  public String toString() {
    return "WebPushKeys[hidden]";
  }
}
