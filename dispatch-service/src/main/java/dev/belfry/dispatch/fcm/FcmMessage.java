package dev.belfry.dispatch.fcm;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Addresses;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Localization;
import dev.belfry.dispatch.payload.Cut;
import dev.belfry.dispatch.payload.DeviceKeys;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Push;
import dev.belfry.dispatch.payload.Style;
import dev.belfry.dispatch.payload.Wording;
import dev.belfry.pipeline.Device;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An FCM message without its {@code apns} block. It is what firebase-admin's builders would write,
 * as a test shows, without the reflection that makes them slow.
 */
final class FcmMessage {
  private static final int INSTALLATION_ID_LENGTH = 22;

  private FcmMessage() {}

  static ObjectNode of(Push push, DeviceKeys keys, Cut cut, Instant now) {
    Device device = push.delivery().device();
    String token = device.address().token();
    boolean installationId =
        token.length() == INSTALLATION_ID_LENGTH && Addresses.isInstallationId(token);
    ObjectNode message = Json.object().put(installationId ? "fid" : "token", token);
    Wording wording = Wording.of(push.content(), cut);
    if (push.drawnBySystem()) {
      ObjectNode notification = message.putObject("notification");
      JsonText.put(notification, "title", wording.title());
      JsonText.put(
          notification, "body", wording.body() != null ? wording.body() : wording.subtitle());
      JsonText.put(notification, "image", push.content().imageUrl());
    }
    if (device.platform() == Device.Platform.IOS) {
      return message;
    }
    ObjectNode data = keys.asStrings();
    message.set("data", data);
    if (device.platform() == Device.Platform.WEB) {
      return message.set("webpush", browser(push, now));
    }
    String channel = push.visible() ? push.androidChannel() : null;
    if (push.content().kind() == Kind.ALERT) {
      addForTheApp(data, push, wording, channel);
    }
    return message.set("android", android(push, channel, cut, now));
  }

  /** What Android has no field for, and all the text when it is the app that draws. */
  private static void addForTheApp(
      ObjectNode data, Push push, Wording wording, @Nullable String channel) {
    Style.AndroidNames names = push.layout().style().androidNames();
    add(data, "subtitle", wording.subtitle());
    add(data, names.actions(), push.content().actions());
    add(data, names.channel(), channel);
    if (!push.drawnBySystem()) {
      Integer badge = push.badge();
      add(data, "title", wording.title());
      add(data, names.body(), wording.body());
      add(data, "badge", badge == null ? null : badge.toString());
      add(data, "tag", push.visible() ? push.collapseId() : null);
    }
  }

  private static void add(ObjectNode data, @Nullable String key, @Nullable String value) {
    if (key != null && value != null && !data.has(key)) {
      data.put(key, value);
    }
  }

  private static ObjectNode android(Push push, @Nullable String channel, Cut cut, Instant now) {
    ObjectNode android =
        Json.object()
            .put("priority", push.wakesDevice() ? "high" : "normal")
            .put("ttl", push.secondsToLive(now) + "s");
    JsonText.put(android, "collapse_key", push.collapseId());
    return push.drawnBySystem()
        ? android.set("notification", notification(push, channel, cut))
        : android;
  }

  private static ObjectNode notification(Push push, @Nullable String channel, Cut cut) {
    ObjectNode notification = Json.object();
    JsonText.put(notification, "channel_id", channel);
    JsonText.put(notification, "sound", push.sound());
    // FCM's collapse key acts only on what waits; the tag replaces what is on the screen.
    JsonText.put(notification, "tag", push.collapseId());
    Integer badge = push.badge();
    if (badge != null) {
      notification.put("notification_count", badge);
    }
    if (push.passive()) {
      notification.put("notification_priority", "PRIORITY_LOW");
    } else if (push.pressing()) {
      notification.put("notification_priority", "PRIORITY_MAX");
    }
    Localization keys = push.content().localization();
    if (keys != null) {
      JsonText.put(notification, "title_loc_key", keys.titleKey());
      JsonText.put(notification, "title_loc_args", keys.titleArgs(), cut);
      JsonText.put(notification, "body_loc_key", keys.bodyKey());
      JsonText.put(notification, "body_loc_args", keys.bodyArgs(), cut);
    }
    return notification;
  }

  private static ObjectNode browser(Push push, Instant now) {
    ObjectNode block = Json.object();
    ObjectNode headers = block.putObject("headers");
    push.webPushHeaders(now).forEach(headers::put);
    if (push.drawnBySystem()) {
      ObjectNode notification = block.putObject("notification");
      JsonText.put(notification, "icon", push.icon());
      JsonText.put(notification, "tag", push.collapseId());
    }
    return block;
  }
}
