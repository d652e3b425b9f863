package dev.belfry.dispatch.fcm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.dispatch.payload.Aps;
import dev.belfry.dispatch.payload.Cut;
import dev.belfry.dispatch.payload.DeviceKeys;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Layout;
import dev.belfry.dispatch.payload.Push;
import dev.belfry.dispatch.payload.Warning;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.payload.DataKeys;
import org.jspecify.annotations.Nullable;

/**
 * The {@code apns} block of an FCM message. FCM hands iOS the message's data as top-level strings,
 * which is not where every style's client looks, so the block may carry the keys as APNs would.
 *
 * @param withKeys whether it does
 */
record FcmApnsBlock(Push push, boolean withKeys) {
  /** Keys that take more than this are not sent twice: the text would pay for it. */
  private static final int MOST_BYTES_TO_REPEAT = 1024;

  /** Enough to tell a large payload from one whose names are merely long. */
  private static final Cut SHORT_NAMES = Cut.roughlyTo(64);

  /** Absent if the device is known not to be Apple's, and for calls, which need PushKit. */
  static @Nullable FcmApnsBlock of(Push push) {
    Device.Platform platform = push.delivery().device().platform();
    if (platform == Device.Platform.IOS) {
      return new FcmApnsBlock(push, true);
    }
    if (platform != null || push.content().kind() == Kind.VOIP) {
      return null;
    }
    Layout layout = push.layout();
    if (layout.style().apnsContainer() == null && layout.moves().isEmpty()) {
      return new FcmApnsBlock(push, false);
    }
    boolean small =
        JsonText.bytes(JsonText.of(push.keys(SHORT_NAMES).together())) <= MOST_BYTES_TO_REPEAT;
    if (!small) {
      push.warn(Warning.DATA_NOT_NESTED);
    }
    return new FcmApnsBlock(push, small);
  }

  ObjectNode render(DeviceKeys keys, Cut cut) {
    ObjectNode payload = Json.object();
    payload.set(DataKeys.APS, Aps.of(push, cut));
    if (withKeys) {
      keys.addTo(payload);
    }
    JsonText.merge(payload, push.content().apns());
    JsonNode aps = payload.path(DataKeys.APS);
    Aps.checkExtension(push, aps);
    String pushType = Aps.pushType(push.content().kind(), aps);

    ObjectNode block = Json.object();
    ObjectNode headers =
        block
            .putObject("headers")
            .put("apns-push-type", pushType)
            .put("apns-priority", Integer.toString(Aps.priority(push, pushType)))
            .put("apns-expiration", Long.toString(push.expiration()));
    JsonText.put(headers, "apns-collapse-id", push.collapseId());
    block.set("payload", payload);
    if (push.visible() && push.content().imageUrl() != null) {
      // Where Firebase's own extension helper looks.
      block.putObject("fcm_options").put("image", push.content().imageUrl());
    }
    return block;
  }
}
