package dev.belfry.settings;

import dev.belfry.contract.Provider;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One app's section.
 *
 * @param apiKey several while a key is being rotated
 * @param timeZone for users whose preferences and devices name none
 * @param sharedDevices whether a token may belong to several users at once
 * @param bundleIds further bundle ids that a device may name, such as an App Clip's
 */
public record AppSettings(
    List<Secret> apiKey,
    @Nullable UserTokenSettings userTokens,
    BackendOnlySettings backendOnly,
    @Default("UTC") ZoneId timeZone,
    @Default("false") boolean sharedDevices,
    @Default("standard") PayloadStyle payloadStyle,
    Map<String, String> payloadKeys,
    List<String> bundleIds,
    @Nullable Path defaultAvatarFile,
    @Nullable ApnsSettings apns,
    @Nullable FcmSettings fcm,
    @Nullable ExpoSettings expo,
    @Nullable WebPushSettings webPush,
    @Nullable EmailSettings email,
    @Nullable SmsSettings sms,
    Map<String, WebhookSettings> webhooks,
    Map<String, CategorySettings> categories) {

  /** Whether the app has that provider's section. The inbox needs none, and is not counted. */
  public boolean uses(Provider provider) {
    return switch (provider) {
      case APNS -> apns != null;
      case FCM -> fcm != null;
      case EXPO -> expo != null;
      case WEB_PUSH -> webPush != null;
      case EMAIL -> email != null;
      case SMS -> sms != null;
      case INBOX -> false;
    };
  }
}
