package dev.belfry.dispatch.payload;

import com.google.api.client.json.gson.GsonFactory;
import com.google.firebase.messaging.AndroidConfig;
import com.google.firebase.messaging.AndroidNotification;
import com.google.firebase.messaging.Message;
import dev.belfry.contract.Addresses;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Localization;
import dev.belfry.contract.Urgency;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An FCM message's target, data, notification and Android block, made by Firebase's builders. */
final class FcmMessage {
  private FcmMessage() {}

  static String write(Push push, DeviceKeys keys, Cut cut, Instant now) {
    Message.Builder message = addressed(push.delivery().device().address().token());
    Wording wording = Wording.of(push.content(), cut);
    boolean drawnBySystem = drawnBySystem(push);
    if (drawnBySystem) {
      message.setNotification(
          com.google.firebase.messaging.Notification.builder()
              .setTitle(wording.title())
              .setBody(wording.body())
              .setImage(push.content().imageUrl())
              .build());
    }
    if (!FcmApnsBlock.isAllThatMatters(push)) {
      Map<String, String> data = keys.asStrings();
      String channel = push.visible() ? push.androidChannel() : null;
      if (push.content().kind() == Kind.ALERT) {
        addForTheApp(data, push, wording, channel);
      }
      // Android demotes apps whose high-priority messages show nothing, as a badge alone does.
      boolean high = push.highPriority() && (push.content().kind() != Kind.ALERT || push.visible());
      AndroidConfig.Builder android =
          AndroidConfig.builder()
              .setPriority(high ? AndroidConfig.Priority.HIGH : AndroidConfig.Priority.NORMAL)
              .setTtl(push.secondsToLive(now) * 1000)
              .setCollapseKey(push.collapseId());
      if (drawnBySystem) {
        android.setNotification(notification(push, channel, cut));
      }
      message.putAllData(data).setAndroidConfig(android.build());
    }
    try {
      return GsonFactory.getDefaultInstance().toString(message.build());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static boolean drawnBySystem(Push push) {
    String category = push.content().category();
    return push.visible()
        && (category == null || !push.layout().style().drawnByApp().test(category));
  }

  // Google deprecated tokens for installation ids, but most devices still register with one.
  @SuppressWarnings("deprecation")
  private static Message.Builder addressed(String token) {
    boolean installationId = token.length() == 22 && Addresses.isInstallationId(token);
    return installationId ? Message.builder().setFid(token) : Message.builder().setToken(token);
  }

  /** What Android has no field for, and all the text when it is the app that draws. */
  private static void addForTheApp(
      Map<String, String> data, Push push, Wording wording, @Nullable String channel) {
    Style.AndroidNames names = push.layout().style().androidNames();
    add(data, "subtitle", wording.subtitle());
    add(data, names.actions(), push.content().actions());
    add(data, names.channel(), channel);
    if (!drawnBySystem(push)) {
      Integer badge = push.badge();
      add(data, "title", wording.title());
      add(data, names.body(), wording.body());
      add(data, "badge", badge == null ? null : badge.toString());
      add(data, "tag", push.visible() ? push.collapseId() : null);
    }
  }

  private static void add(Map<String, String> data, @Nullable String key, @Nullable String value) {
    if (key != null && value != null) {
      data.putIfAbsent(key, value);
    }
  }

  private static AndroidNotification notification(Push push, @Nullable String channel, Cut cut) {
    AndroidNotification.Builder notification =
        AndroidNotification.builder()
            .setChannelId(channel)
            .setSound(push.sound())
            // FCM's collapse key acts only on what waits; the tag replaces what is on the screen.
            .setTag(push.collapseId());
    Integer badge = push.badge();
    if (badge != null) {
      notification.setNotificationCount(badge);
    }
    if (push.delivery().presentation().quiet() || push.content().urgency() == Urgency.LOW) {
      notification.setPriority(AndroidNotification.Priority.LOW);
    } else if (push.pressing()) {
      notification.setPriority(AndroidNotification.Priority.MAX);
    }
    Localization keys = push.content().localization();
    if (keys != null) {
      notification
          .setTitleLocalizationKey(keys.titleKey())
          .addAllTitleLocalizationArgs(arguments(keys.titleArgs(), cut))
          .setBodyLocalizationKey(keys.bodyKey())
          .addAllBodyLocalizationArgs(arguments(keys.bodyArgs(), cut));
    }
    return notification.build();
  }

  private static List<String> arguments(@Nullable List<String> arguments, Cut cut) {
    return arguments == null ? List.of() : arguments.stream().map(cut::apply).toList();
  }
}
