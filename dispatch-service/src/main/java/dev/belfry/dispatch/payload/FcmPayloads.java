package dev.belfry.dispatch.payload;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.belfry.contract.Kind;
import dev.belfry.contract.pipeline.Delivery;
import dev.belfry.settings.AppSettings;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Renders a delivery for FCM's HTTP v1 API. A device of unknown platform gets both blocks. */
public final class FcmPayloads {
  private FcmPayloads() {}

  /**
   * Tries of one delivery differ only in the ttl that is left.
   *
   * @throws Unsendable if it cannot be sent as it is
   */
  public static FcmRequest render(Delivery delivery, AppSettings app, Instant now) {
    Push push = new Push(delivery, app);
    if (push.content().kind() == Kind.LIVE_ACTIVITY) {
      throw Unsendable.unsupported(delivery);
    }
    push.checkOverrides();
    FcmApnsBlock ios = FcmApnsBlock.of(push);
    String body = push.fit(cut -> body(push, ios, cut, now), FcmSize::roughly, FcmSize.LIMIT);
    return new FcmRequest(body, push.warnings());
  }

  private static String body(Push push, @Nullable FcmApnsBlock ios, Cut cut, Instant now) {
    DeviceKeys keys = push.keys(cut);
    String message = FcmMessage.write(push, keys, cut, now);
    if (ios != null) {
      // The SDK's own apns builder would turn the data's nulls and exact numbers into others.
      String fields = message.substring(0, message.length() - 1);
      message = fields + ",\"apns\":" + JsonText.of(ios.render(keys, cut)) + "}";
    }
    ObjectNode override = push.content().fcm();
    return "{\"message\":" + (override == null ? message : overridden(message, override)) + "}";
  }

  private static String overridden(String rendered, ObjectNode override) {
    ObjectNode message = JsonText.parse(rendered);
    JsonText.merge(message, override);
    toStrings(message.path("data"));
    toStrings(message.path("android").path("data"));
    toStrings(message.path("apns").path("headers"));
    return JsonText.of(message);
  }

  private static void toStrings(JsonNode map) {
    for (Map.Entry<String, JsonNode> entry : map.properties()) {
      entry.setValue(TextNode.valueOf(JsonText.flat(entry.getValue())));
    }
  }
}
