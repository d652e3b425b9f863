package dev.belfry.gateway.expo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.Audience;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Urgency;
import java.util.List;

/** Makes the notification that does for one device what an Expo message would have done. */
final class Translation {
  /** What Belfry has no field for, or would say differently, goes to Expo just as it came. */
  private static final List<String> RELAYED =
      List.of(
          "priority",
          "interruptionLevel",
          "mutableContent",
          "contentAvailable",
          "_contentAvailable",
          "targetContentId",
          "relevanceScore",
          "filterCriteria",
          "channelId",
          "icon",
          "tag");

  private Translation() {}

  static Notification.Builder of(ExpoMessage message, Address device) {
    ExpoMessage.Sound sound = message.sound();
    Urgency urgency = urgency(message);
    Notification.Builder notification =
        Notification.builder()
            .to(new Audience.Devices(List.of(device)))
            .kind(message.noticeable() ? Kind.ALERT : Kind.SILENT)
            .data(message.data())
            .ttl(message.ttl())
            .urgency(urgency)
            .collapseKey(message.collapseId());
    if (message.noticeable()) {
      notification
          .title(message.title())
          .subtitle(message.subtitle())
          .body(message.body())
          .badge(message.badge())
          .sound(sound == null ? Notification.NO_SOUND : sound.name())
          .soundVolume(sound == null ? null : sound.volume())
          .actions(message.categoryId())
          .thread(message.threadId())
          .imageUrl(message.image());
    }
    if (device.provider() == Provider.EXPO) {
      return notification.expo(forExpo(message));
    }
    if (device.provider() == Provider.FCM && message.hasText()) {
      notification.fcm(forAndroid(message));
    }
    return message.noticeable() ? notification.apns(forApple(message)) : notification;
  }

  private static Urgency urgency(ExpoMessage message) {
    ExpoMessage.Sound sound = message.sound();
    if (!message.noticeable()) {
      return message.priority() == ExpoMessage.Priority.HIGH
          ? Urgency.TIME_SENSITIVE
          : Urgency.NORMAL;
    }
    if (message.level() == ExpoMessage.Level.CRITICAL || (sound != null && sound.critical())) {
      return Urgency.CRITICAL;
    }
    if (message.level() == ExpoMessage.Level.TIME_SENSITIVE) {
      return Urgency.TIME_SENSITIVE;
    }
    return isUnhurried(message) ? Urgency.LOW : Urgency.NORMAL;
  }

  /** Belfry's {@code low} also makes a push passive, which Expo's {@code normal} does not. */
  private static boolean isUnhurried(ExpoMessage message) {
    return message.priority() == ExpoMessage.Priority.NORMAL;
  }

  private static ObjectNode forExpo(ExpoMessage message) {
    ObjectNode relayed = Json.object();
    if (isUnhurried(message)) {
      relayed.putNull("interruptionLevel");
    }
    RELAYED.stream()
        .filter(message.given()::hasNonNull)
        .forEach(name -> relayed.set(name, message.given().get(name)));
    return relayed;
  }

  private static ObjectNode forApple(ExpoMessage message) {
    ObjectNode aps = message.apple().deepCopy();
    if (message.level() == ExpoMessage.Level.PASSIVE) {
      aps.put("interruption-level", "passive");
    } else if (urgency(message) == Urgency.LOW) {
      aps.putNull("interruption-level");
    }
    return Json.object().set("aps", aps);
  }

  private static ObjectNode forAndroid(ExpoMessage message) {
    ObjectNode fcm = Json.object();
    ObjectNode notification = fcm.putObject("android").putObject("notification");
    notification.setAll(message.android());
    if (urgency(message) == Urgency.LOW) {
      notification.putNull("notification_priority");
    }
    return fcm;
  }
}
