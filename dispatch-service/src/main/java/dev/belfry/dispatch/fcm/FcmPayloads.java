package dev.belfry.dispatch.fcm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.belfry.contract.Json;
import dev.belfry.dispatch.payload.Cut;
import dev.belfry.dispatch.payload.DeviceKeys;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Push;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.AppSettings;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Renders a delivery for FCM's HTTP v1 API. A device of unknown platform gets both blocks. */
public final class FcmPayloads {
  private record Draft(String body, int size) {}

  private FcmPayloads() {}

  /**
   * Tries of one delivery differ only in the ttl that is left.
   *
   * @throws Unsendable if it cannot be sent as it is
   */
  public static FcmRequest render(Delivery delivery, AppSettings app, Instant now) {
    Push push = new Push(delivery, app);
    push.checkRelayable();
    FcmApnsBlock ios = FcmApnsBlock.of(push);
    Draft draft = push.fit(cut -> draft(push, ios, cut, now), Draft::size, FcmSize.LIMIT);
    return new FcmRequest(draft.body(), push.warnings());
  }

  private static Draft draft(Push push, @Nullable FcmApnsBlock ios, Cut cut, Instant now) {
    DeviceKeys keys = push.keys(cut);
    ObjectNode message = FcmMessage.of(push, keys, cut, now);
    if (ios != null) {
      message.set("apns", ios.render(keys, cut));
    }
    ObjectNode override = push.content().fcm();
    if (override != null) {
      JsonText.merge(message, override);
      toStrings(message.path("data"));
      for (String platform : List.of("android", "apns", "webpush")) {
        toStrings(message.path(platform).path("data"));
        toStrings(message.path(platform).path("headers"));
      }
    }
    String body = JsonText.of(Json.object().set("message", message));
    return new Draft(body, FcmSize.roughly(body, message));
  }

  private static void toStrings(JsonNode map) {
    for (Map.Entry<String, JsonNode> entry : map.properties()) {
      entry.setValue(TextNode.valueOf(JsonText.flat(entry.getValue())));
    }
  }
}
