package dev.belfry.dispatch.webpush;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.dispatch.payload.Cut;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Push;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Unsendable;
import dev.belfry.dispatch.payload.Warning;
import dev.belfry.dispatch.payload.Wording;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.AppSettings;
import java.time.Instant;

/** Renders what a service worker receives: a title, and the options of its showNotification. */
final class WebPushMessages {
  /** Every service takes 3993 bytes by the RFC, but Mozilla's documentation says a little less. */
  private static final int LIMIT = 3900;

  private WebPushMessages() {}

  /** Throws {@link Unsendable} if it cannot be sent as it is. */
  static Rendered render(Delivery delivery, AppSettings app, Instant now) {
    Push push = new Push(delivery, app);
    Kind kind = push.content().kind();
    if (kind != Kind.ALERT && kind != Kind.SILENT) {
      throw Unsendable.unsupported(delivery);
    }
    if (!push.visible()) {
      push.warn(Warning.NOTHING_SHOWN);
    }
    push.warnOfLocalization();
    ObjectNode message = push.fit(cut -> message(push, cut), WebPushMessages::size, LIMIT);
    return new Rendered(push.webPushHeaders(now), message, size(message), LIMIT, push.warnings());
  }

  private static ObjectNode message(Push push, Cut cut) {
    ObjectNode message = Json.object();
    if (push.visible()) {
      Notification content = push.content();
      Wording wording = Wording.of(content, cut);
      JsonText.put(message, "title", wording.title());
      JsonText.put(message, "body", wording.bodyWithSubtitle());
      JsonText.put(message, "icon", push.icon());
      JsonText.put(message, "image", content.imageUrl());
      JsonText.put(message, "tag", push.collapseId());
      if (push.sound() == null) {
        message.put("silent", true);
      }
    }
    Integer badge = push.badge();
    if (badge != null) {
      // To showNotification, "badge" is a picture.
      message.put("appBadge", badge);
    }
    return message.set("data", push.keys(cut).together());
  }

  private static int size(ObjectNode message) {
    return JsonText.bytes(JsonText.of(message));
  }
}
