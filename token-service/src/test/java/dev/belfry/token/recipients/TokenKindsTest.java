package dev.belfry.token.recipients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Address;
import dev.belfry.contract.Kind;
import dev.belfry.contract.LiveActivity;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Device.Platform;
import dev.belfry.pipeline.Device.TokenKind;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokenKindsTest {
  private static final List<Device> DEVICES =
      List.of(
          device("iphone", Provider.APNS, TokenKind.ALERT, Platform.IOS),
          device("pushkit", Provider.APNS, TokenKind.VOIP, Platform.IOS),
          device("starter", Provider.APNS, TokenKind.LIVE_ACTIVITY_START, Platform.IOS),
          device("pizza", Provider.APNS, TokenKind.LIVE_ACTIVITY, Platform.IOS),
          device("taxi", Provider.APNS, TokenKind.LIVE_ACTIVITY, Platform.IOS),
          device("android", Provider.FCM, TokenKind.ALERT, null),
          device("fcm-ios", Provider.FCM, TokenKind.ALERT, Platform.IOS),
          device("expo", Provider.EXPO, TokenKind.ALERT, null),
          device("email", Provider.EMAIL, TokenKind.ALERT, null));

  @ParameterizedTest
  @CsvSource({
    "ALERT,         ,       ,      iphone android fcm-ios expo email",
    "SILENT,        ,       ,      iphone android fcm-ios expo",
    "VOIP,          ,       ,      pushkit android",
    "LIVE_ACTIVITY, START,  pizza, starter",
    "LIVE_ACTIVITY, UPDATE, pizza, pizza",
    "LIVE_ACTIVITY, END,    ,      pizza taxi"
  })
  void eachKindReachesItsOwnTokens(
      Kind kind, LiveActivity.Event event, String activityId, String reached) {
    LiveActivity activity =
        event == null
            ? null
            : new LiveActivity(event, activityId, null, null, null, null, null, null, null);
    Notification content = Notification.builder().kind(kind).liveActivity(activity).build();

    assertThat(DEVICES.stream().filter(device -> TokenKinds.fits(device, content)).map(Device::id))
        .containsExactly(reached.split(" ", -1));
  }

  private static Device device(String id, Provider provider, TokenKind kind, Platform platform) {
    String activity = kind == TokenKind.LIVE_ACTIVITY ? id : null;
    return new Device(id, Address.of(provider, id), kind, platform, null, activity, null);
  }
}
