package dev.belfry.dispatch.fcm;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.firebase.messaging.AndroidConfig;
import com.google.firebase.messaging.AndroidFcmOptions;
import com.google.firebase.messaging.AndroidNotification;
import com.google.firebase.messaging.ApnsConfig;
import com.google.firebase.messaging.ApnsFcmOptions;
import com.google.firebase.messaging.Aps;
import com.google.firebase.messaging.FcmOptions;
import com.google.firebase.messaging.LightSettings;
import com.google.firebase.messaging.LightSettingsColor;
import com.google.firebase.messaging.Message;
import com.google.firebase.messaging.Notification;
import com.google.firebase.messaging.WebpushConfig;
import com.google.firebase.messaging.WebpushFcmOptions;
import com.google.firebase.messaging.WebpushNotification;
import dev.belfry.contract.Json;
import java.time.OffsetDateTime;
import java.util.List;

/**
 * Puts a rendered request into firebase-admin's builders, the only form in which it takes a
 * message. Both transports thus share one renderer, with its overrides and its fitting to size.
 */
final class SdkMessages {
  private SdkMessages() {}

  /** Throws {@link dev.belfry.dispatch.payload.Unsendable} rather than send something else. */
  static Message of(String body) {
    return new MessagePart("message", Json.parse(body.getBytes(UTF_8)).path("message"))
        .read(SdkMessages::message);
  }

  @SuppressWarnings("deprecation") // Most devices still register with a token.
  private static Message message(MessagePart part) {
    Message.Builder message = Message.builder();
    return part.text("token", message::setToken)
        .text("fid", message::setFid)
        .field("data", MessagePart::asTextMap, message::putAllData)
        .field("notification", SdkMessages::notification, message::setNotification)
        .field("android", SdkMessages::android, message::setAndroidConfig)
        .field("apns", SdkMessages::apns, message::setApnsConfig)
        .field("webpush", SdkMessages::webpush, message::setWebpushConfig)
        .field("fcm_options", SdkMessages::options, message::setFcmOptions)
        .build(message::build);
  }

  private static Notification notification(MessagePart part) {
    Notification.Builder notification = Notification.builder();
    return part.text("title", notification::setTitle)
        .text("body", notification::setBody)
        .text("image", notification::setImage)
        .build(notification::build);
  }

  private static FcmOptions options(MessagePart part) {
    FcmOptions.Builder options = FcmOptions.builder();
    return part.text("analytics_label", options::setAnalyticsLabel).build(options::build);
  }

  private static AndroidConfig android(MessagePart part) {
    AndroidConfig.Builder android = AndroidConfig.builder();
    return part.text("collapse_key", android::setCollapseKey)
        .choice("priority", AndroidConfig.Priority.values(), android::setPriority)
        .field("ttl", MessagePart::asMillis, android::setTtl)
        .text("restricted_package_name", android::setRestrictedPackageName)
        .flag("direct_boot_ok", android::setDirectBootOk)
        .flag("bandwidth_constrained_ok", android::setBandwidthConstrainedOk)
        .flag("restricted_satellite_ok", android::setRestrictedSatelliteOk)
        .field("data", MessagePart::asTextMap, android::putAllData)
        .field("notification", SdkMessages::androidNotification, android::setNotification)
        .field("fcm_options", SdkMessages::androidOptions, android::setFcmOptions)
        .build(android::build);
  }

  private static AndroidFcmOptions androidOptions(MessagePart part) {
    AndroidFcmOptions.Builder options = AndroidFcmOptions.builder();
    return part.text("analytics_label", options::setAnalyticsLabel).build(options::build);
  }

  private static AndroidNotification androidNotification(MessagePart part) {
    AndroidNotification.Builder shown = AndroidNotification.builder();
    return part.text("title", shown::setTitle)
        .text("body", shown::setBody)
        .text("icon", shown::setIcon)
        .text("color", shown::setColor)
        .text("sound", shown::setSound)
        .text("tag", shown::setTag)
        .text("click_action", shown::setClickAction)
        .text("channel_id", shown::setChannelId)
        .text("image", shown::setImage)
        .text("ticker", shown::setTicker)
        .text("title_loc_key", shown::setTitleLocalizationKey)
        .field("title_loc_args", SdkMessages::texts, shown::addAllTitleLocalizationArgs)
        .text("body_loc_key", shown::setBodyLocalizationKey)
        .field("body_loc_args", SdkMessages::texts, shown::addAllBodyLocalizationArgs)
        .flag("sticky", shown::setSticky)
        .flag("local_only", shown::setLocalOnly)
        .flag("default_sound", shown::setDefaultSound)
        .flag("default_vibrate_timings", shown::setDefaultVibrateTimings)
        .flag("default_light_settings", shown::setDefaultLightSettings)
        .field("event_time", SdkMessages::epochMillis, shown::setEventTimeInMillis)
        .field("vibrate_timings", SdkMessages::timings, shown::setVibrateTimingsInMillis)
        .field("light_settings", SdkMessages::light, shown::setLightSettings)
        .field("notification_count", MessagePart::asInt, shown::setNotificationCount)
        .choice("notification_priority", AndroidNotification.Priority.values(), shown::setPriority)
        .choice("visibility", AndroidNotification.Visibility.values(), shown::setVisibility)
        .choice("proxy", AndroidNotification.Proxy.values(), shown::setProxy)
        .build(shown::build);
  }

  private static LightSettings light(MessagePart part) {
    LightSettings.Builder light = LightSettings.builder();
    return part.field("color", SdkMessages::color, light::setColor)
        .field("light_on_duration", MessagePart::asMillis, light::setLightOnDurationInMillis)
        .field("light_off_duration", MessagePart::asMillis, light::setLightOffDurationInMillis)
        .build(light::build);
  }

  private static LightSettingsColor color(MessagePart part) {
    float[] rgba = {0, 0, 0, 1};
    return part.field("red", MessagePart::asFloat, red -> rgba[0] = red)
        .field("green", MessagePart::asFloat, green -> rgba[1] = green)
        .field("blue", MessagePart::asFloat, blue -> rgba[2] = blue)
        .field("alpha", MessagePart::asFloat, alpha -> rgba[3] = alpha)
        .build(() -> new LightSettingsColor(rgba[0], rgba[1], rgba[2], rgba[3]));
  }

  private static ApnsConfig apns(MessagePart part) {
    // The SDK insists on an aps, which an override that sets only headers does not have.
    ApnsConfig.Builder apns = ApnsConfig.builder().setAps(Aps.builder().build());
    return part.field("headers", MessagePart::asTextMap, apns::putAllHeaders)
        .field(
            "payload",
            payload -> payload.field("aps", SdkMessages::aps, apns::setAps).asFreeForm(),
            apns::putAllCustomData)
        .text("live_activity_token", apns::setLiveActivityToken)
        .field("fcm_options", SdkMessages::apnsOptions, apns::setFcmOptions)
        .build(apns::build);
  }

  private static Aps aps(MessagePart part) {
    return Aps.builder().putAllCustomData(part.asFreeForm()).build();
  }

  private static ApnsFcmOptions apnsOptions(MessagePart part) {
    ApnsFcmOptions.Builder options = ApnsFcmOptions.builder();
    return part.text("analytics_label", options::setAnalyticsLabel)
        .text("image", options::setImage)
        .build(options::build);
  }

  private static WebpushConfig webpush(MessagePart part) {
    WebpushConfig.Builder webpush = WebpushConfig.builder();
    return part.field("headers", MessagePart::asTextMap, webpush::putAllHeaders)
        .field("data", MessagePart::asTextMap, webpush::putAllData)
        .field("notification", SdkMessages::webpushNotification, webpush::setNotification)
        .field("fcm_options", SdkMessages::webpushOptions, webpush::setFcmOptions)
        .build(webpush::build);
  }

  private static WebpushNotification webpushNotification(MessagePart part) {
    return WebpushNotification.builder().putAllCustomData(part.asFreeForm()).build();
  }

  private static WebpushFcmOptions webpushOptions(MessagePart part) {
    WebpushFcmOptions.Builder options = WebpushFcmOptions.builder();
    return part.text("link", options::setLink).build(options::build);
  }

  private static List<String> texts(MessagePart part) {
    return part.asList(MessagePart::asText);
  }

  private static long[] timings(MessagePart part) {
    return part.asList(MessagePart::asMillis).stream().mapToLong(Long::longValue).toArray();
  }

  private static long epochMillis(MessagePart part) {
    return OffsetDateTime.parse(part.asText()).toInstant().toEpochMilli();
  }
}
