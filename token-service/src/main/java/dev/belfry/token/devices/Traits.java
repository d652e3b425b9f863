package dev.belfry.token.devices;

import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Device.Platform;
import dev.belfry.pipeline.Device.TokenKind;
import org.jspecify.annotations.Nullable;

/**
 * What an app says about a device besides its address. In a registration, an absent trait keeps its
 * stored value.
 *
 * @param attributes a JSON object of strings, numbers and booleans
 */
public record Traits(
    @Nullable TokenKind kind,
    @Nullable Platform platform,
    @Nullable String bundleId,
    @Nullable String activityId,
    @Nullable String installationId,
    @Nullable String timeZone,
    @Nullable String locale,
    @Nullable String attributes) {

  /** In a registration, names the app's main bundle id, which is stored as none. */
  public static final String MAIN_BUNDLE = "";

  public static final int MAX_ATTRIBUTES = 100;
  public static final int MAX_ATTRIBUTE_BYTES = 4096;

  /** What is known of a device from its provider alone. */
  public static Traits implied(Provider provider) {
    Platform platform =
        switch (provider) {
          case APNS -> Platform.IOS;
          case WEB_PUSH -> Platform.WEB;
          case FCM, EXPO, EMAIL, SMS, INBOX -> null;
        };
    return new Traits(TokenKind.ALERT, platform, null, null, null, null, null, null);
  }

  /** These traits, with the gaps filled from {@code older}. */
  public Traits over(Traits older) {
    TokenKind newKind = or(kind, older.kind);
    return new Traits(
        newKind,
        or(platform, older.platform),
        MAIN_BUNDLE.equals(bundleId) ? null : or(bundleId, older.bundleId),
        newKind == TokenKind.LIVE_ACTIVITY ? or(activityId, older.activityId) : null,
        or(installationId, older.installationId),
        or(timeZone, older.timeZone),
        or(locale, older.locale),
        "{}".equals(attributes) ? null : or(attributes, older.attributes));
  }

  public Traits withAttributes(@Nullable String json) {
    return new Traits(kind, platform, bundleId, activityId, installationId, timeZone, locale, json);
  }

  private static <T> @Nullable T or(@Nullable T newer, @Nullable T older) {
    return newer != null ? newer : older;
  }
}
