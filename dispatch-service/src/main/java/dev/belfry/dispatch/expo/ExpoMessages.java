package dev.belfry.dispatch.expo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.dispatch.payload.Cut;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Push;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Wording;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.settings.AppSettings;
import java.time.Instant;
import java.util.Map;

/** Renders a delivery as one of Expo's messages. */
final class ExpoMessages {
  /** Expo's limit is 4096 bytes for what it hands to Apple or Google, with keys of its own. */
  private static final int LIMIT = 4096 - 400;

  private record Draft(ObjectNode message, int size) {}

  private ExpoMessages() {}

  /** Throws {@link Unsendable} if it cannot be sent as it is. */
  static Rendered render(Delivery delivery, AppSettings app, Instant now) {
    Push push = new Push(delivery, app);
    push.checkRelayable();
    push.warnOfLocalization();
    Draft draft = push.fit(cut -> draft(push, cut, now), Draft::size, LIMIT);
    return new Rendered(Map.of(), draft.message(), draft.size(), LIMIT, push.warnings());
  }

  private static Draft draft(Push push, Cut cut, Instant now) {
    Device device = push.delivery().device();
    Kind kind = push.content().kind();
    // On iOS, a background push at high priority is an error.
    boolean high =
        push.wakesDevice() && (kind != Kind.SILENT || device.platform() == Device.Platform.ANDROID);
    ObjectNode message = Json.object().put("to", device.address().token());
    if (kind == Kind.ALERT) {
      addAlert(message, push, cut);
    } else if (kind == Kind.SILENT) {
      // Expo renamed the field, and ignores the name that it does not know.
      message.put("contentAvailable", true).put("_contentAvailable", true);
    }
    message.set("data", push.keys(cut).together());
    message.put("ttl", push.secondsToLive(now)).put("priority", high ? "high" : "normal");
    JsonText.put(message, "collapseId", push.collapseId());
    JsonText.merge(message, push.content().expo());
    return new Draft(message, size(message, device));
  }

  private static void addAlert(ObjectNode message, Push push, Cut cut) {
    Notification content = push.content();
    if (push.visible()) {
      Wording wording = Wording.of(content, cut);
      JsonText.put(message, "title", wording.title());
      JsonText.put(message, "subtitle", wording.subtitle());
      JsonText.put(message, "body", wording.body());
      JsonText.put(message, "interruptionLevel", push.interruptionLevel());
      JsonText.put(message, "channelId", push.androidChannel());
      JsonText.put(message, "tag", push.collapseId());
    }
    Integer badge = push.badge();
    if (badge != null) {
      message.put("badge", badge);
    }
    JsonNode sound = push.appleSound(BooleanNode.TRUE);
    if (sound != null) {
      message.set("sound", sound);
    }
    JsonText.put(message, "threadId", content.thread());
    JsonText.put(message, "categoryId", content.actions());
    if (content.imageUrl() != null) {
      message.putObject("richContent").put("image", content.imageUrl());
    }
    if (push.needsExtension()) {
      message.put("mutableContent", true);
    }
  }

  /** On Android the text may travel twice: for the system, and in the data for the library. */
  private static int size(ObjectNode message, Device device) {
    int once = JsonText.bytes(JsonText.of(message));
    return device.platform() == Device.Platform.IOS
        ? once
        : once
            + JsonText.bytes(message.path("title").asText())
            + JsonText.bytes(message.path("body").asText());
  }
}
