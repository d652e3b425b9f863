package dev.belfry.dispatch.payload;

import dev.belfry.contract.WireName;

/** Something about a request that can be sent, but may not do what its author meant. */
public enum Warning implements WireName {
  TEXT_CUT("The text was shortened to fit the provider's limit."),
  TEXT_IGNORED("A silent push shows nothing, so its title, subtitle and body are left out."),
  NO_TEXT("There is no title or body, so the device has nothing to show."),
  NO_MUTABLE_CONTENT(
      "Without mutable-content and an alert, iOS does not run the notification service extension,"
          + " so no avatar or media appears. Use sender, imageUrl or videoUrl, with some text."),
  NO_CHANNEL(
      "No Android channel is named, so the app's default one is used. Give the notification a"
          + " category that has an android-channel."),
  KEY_SHADOWED("The data has a key that Belfry also sets. The data's value was kept."),
  KEY_OVERWRITTEN("FCM overwrites the data key collapse_key."),
  DATA_NOT_NESTED(
      "The data is too large to send twice, so on iOS it arrives only as top-level strings."
          + " Register the device with its platform."),
  LOCALIZATION_IGNORED(
      "This provider has no localisation keys, so only the title and body are shown."),
  NOTHING_SHOWN("Browsers withdraw the permission of sites whose pushes show no notification.");

  private final String detail;

  Warning(String detail) {
    this.detail = detail;
  }

  public String detail() {
    return detail;
  }
}
