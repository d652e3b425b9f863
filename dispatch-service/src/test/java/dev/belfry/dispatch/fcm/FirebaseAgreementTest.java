package dev.belfry.dispatch.fcm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.api.client.json.gson.GsonFactory;
import com.google.firebase.messaging.AndroidConfig;
import com.google.firebase.messaging.AndroidNotification;
import com.google.firebase.messaging.ApnsConfig;
import com.google.firebase.messaging.ApnsFcmOptions;
import com.google.firebase.messaging.Aps;
import com.google.firebase.messaging.ApsAlert;
import com.google.firebase.messaging.CriticalSound;
import com.google.firebase.messaging.Message;
import com.google.firebase.messaging.Notification;
import com.google.firebase.messaging.WebpushConfig;
import com.google.firebase.messaging.WebpushNotification;
import dev.belfry.contract.Address;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Belfry writes FCM's JSON itself. Google's builders must write the same. */
class FirebaseAgreementTest {
  private static final String INSTALLATION_ID = "cAbCdEfGhIjKlMnOpQrStU";
  private static final String IMAGE = "https://example.com/a.jpg";

  @Test
  void anAlertWithEveryField() throws IOException {
    JsonNode ours =
        render(
            INSTALLATION_ID,
            null,
            """
            {'category': 'chat-message', 'title': 'T', 'subtitle': 'S', 'body': 'B 😀', 'thread': 't',
             'imageUrl': 'https://example.com/a.jpg', 'actions': 'reply', 'badge': 3, 'ttl': 60,
             'collapseKey': 'c', 'urgency': 'critical', 'soundVolume': 0.5,
             'localization': {'titleKey': 'TK', 'titleArgs': ['a'], 'bodyKey': 'BK', 'bodyArgs': ['b']}}
            """);

    Map<String, String> keys =
        Map.of(
            "notificationId",
            "n1",
            "category",
            "chat-message",
            "imageUrl",
            IMAGE,
            "conversationId",
            "t");
    AndroidNotification onAndroid =
        AndroidNotification.builder()
            .setChannelId("chat-messages")
            .setSound("dm.aiff")
            .setTag("c")
            .setNotificationCount(3)
            .setPriority(AndroidNotification.Priority.MAX)
            .setTitleLocalizationKey("TK")
            .addTitleLocalizationArg("a")
            .setBodyLocalizationKey("BK")
            .addBodyLocalizationArg("b")
            .build();
    ApsAlert alert =
        ApsAlert.builder()
            .setTitle("T")
            .setSubtitle("S")
            .setBody("B 😀")
            .setTitleLocalizationKey("TK")
            .addTitleLocalizationArg("a")
            .setLocalizationKey("BK")
            .addLocalizationArg("b")
            .build();
    Aps aps =
        Aps.builder()
            .setAlert(alert)
            .setBadge(3)
            .setSound(
                CriticalSound.builder().setCritical(true).setName("dm.aiff").setVolume(0.5).build())
            .setThreadId("t")
            .setCategory("reply")
            .setMutableContent(true)
            .putCustomData("interruption-level", "critical")
            .build();
    Message.Builder theirs =
        Message.builder()
            .setFid(INSTALLATION_ID)
            .setNotification(
                Notification.builder().setTitle("T").setBody("B 😀").setImage(IMAGE).build())
            .putAllData(keys)
            .putAllData(Map.of("subtitle", "S", "actions", "reply"))
            .setAndroidConfig(
                AndroidConfig.builder()
                    .setPriority(AndroidConfig.Priority.HIGH)
                    .setTtl(60_000)
                    .setCollapseKey("c")
                    .setNotification(onAndroid)
                    .build())
            .setApnsConfig(
                ApnsConfig.builder()
                    .putAllHeaders(Map.of("apns-push-type", "alert", "apns-priority", "10"))
                    .putAllHeaders(Map.of("apns-expiration", "1800000060", "apns-collapse-id", "c"))
                    .setAps(aps)
                    .putCustomData("data", keys)
                    .setFcmOptions(ApnsFcmOptions.builder().setImage(IMAGE).build())
                    .build());
    assertThat(ours).isEqualTo(wire(theirs));
  }

  // Google deprecated tokens for installation ids, but most devices still register with one.
  @SuppressWarnings("deprecation")
  @Test
  void aSilentPushToAToken() throws IOException {
    JsonNode ours =
        render(
            "a:token", Device.Platform.ANDROID, "{'kind': 'silent', 'ttl': 0, 'data': {'n': 1}}");

    Message.Builder theirs =
        Message.builder()
            .setToken("a:token")
            .putAllData(Map.of("n", "1", "notificationId", "n1"))
            .setAndroidConfig(
                AndroidConfig.builder()
                    .setPriority(AndroidConfig.Priority.NORMAL)
                    .setTtl(0)
                    .build());
    assertThat(ours).isEqualTo(wire(theirs));
  }

  @Test
  void anAlertToABrowser() throws IOException {
    JsonNode ours =
        render(
            INSTALLATION_ID,
            Device.Platform.WEB,
            "{'body': 'B', 'group': {'avatarUrl': '%s'}}".formatted(IMAGE));

    Message.Builder theirs =
        Message.builder()
            .setFid(INSTALLATION_ID)
            .setNotification(Notification.builder().setBody("B").build())
            .putAllData(Map.of("notificationId", "n1", "groupAvatar", IMAGE))
            .setWebpushConfig(
                WebpushConfig.builder()
                    .putAllHeaders(Map.of("TTL", "86400", "Urgency", "high"))
                    .setNotification(WebpushNotification.builder().setIcon(IMAGE).build())
                    .build());
    assertThat(ours).isEqualTo(wire(theirs));
  }

  private static JsonNode render(String token, Device.Platform platform, String notification) {
    Device device =
        new Device(
            "d1",
            Address.of(Provider.FCM, token),
            Device.TokenKind.ALERT,
            platform,
            null,
            null,
            null);
    Delivery delivery =
        Samples.delivery(Samples.notification(Samples.json(notification)), device, null);
    String body =
        FcmPayloads.render(delivery, Samples.app("standard").settings(), Samples.NOW).body();
    return Json.parse(body.getBytes(UTF_8)).path("message");
  }

  private static JsonNode wire(Message.Builder message) throws IOException {
    return Json.parse(GsonFactory.getDefaultInstance().toByteArray(message.build()));
  }
}
