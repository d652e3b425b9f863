package dev.belfry.token.recipients;

import dev.belfry.contract.Channel;
import dev.belfry.contract.LiveActivity;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Device.Platform;
import dev.belfry.pipeline.Device.TokenKind;

/** Which tokens can carry which kind of notification. */
final class TokenKinds {
  private TokenKinds() {}

  static boolean fits(Device device, Notification content) {
    Provider provider = device.provider();
    if (device.kind() != needed(provider, content)) {
      return false;
    }
    return switch (content.kind()) {
      case ALERT -> true;
      case SILENT -> provider.channel() == Channel.PUSH;
      case VOIP -> provider == Provider.APNS || mayBeAndroid(device);
      case LIVE_ACTIVITY -> provider == Provider.APNS && showsActivity(device, content);
    };
  }

  /** Only Apple issues separate tokens for calls and Live Activities. */
  static TokenKind needed(Provider provider, Notification content) {
    if (provider != Provider.APNS) {
      return TokenKind.ALERT;
    }
    LiveActivity activity = content.liveActivity();
    return switch (content.kind()) {
      case ALERT, SILENT -> TokenKind.ALERT;
      case VOIP -> TokenKind.VOIP;
      case LIVE_ACTIVITY ->
          activity != null && activity.event() == LiveActivity.Event.START
              ? TokenKind.LIVE_ACTIVITY_START
              : TokenKind.LIVE_ACTIVITY;
    };
  }

  private static boolean mayBeAndroid(Device device) {
    return device.provider() == Provider.FCM
        && (device.platform() == null || device.platform() == Platform.ANDROID);
  }

  private static boolean showsActivity(Device device, Notification content) {
    String wanted = content.liveActivity() == null ? null : content.liveActivity().activityId();
    return device.kind() == TokenKind.LIVE_ACTIVITY_START
        || wanted == null
        || wanted.equals(device.activityId());
  }
}
