package dev.belfry.dispatch.fcm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.pipeline.payload.DataKeys;
import java.util.Map;

/** Measures an FCM message as what it becomes on each platform, since the limit applies to that. */
final class FcmSize {
  static final int LIMIT = 4096;

  /** Android receives each field of a notification as a data key that begins with this. */
  private static final int FIELD_PREFIX = "gcm.notification.".length();

  /** Room for what FCM adds to an APNs payload: its ids, and the keys of the alert. */
  private static final int ADDED_ON_IOS = 256;

  /** No body this short can grow past the limit on either platform. */
  private static final int SURELY_FITS = LIMIT - 1024;

  private FcmSize() {}

  /** Exact near the limit, and far below it only quick. */
  static int roughly(String body, JsonNode message) {
    int whole = JsonText.bytes(body);
    return whole <= SURELY_FITS ? whole : of(message);
  }

  static int of(JsonNode message) {
    return Math.max(onAndroid(message), message.has("apns") ? onIos(message) : 0);
  }

  private static int onAndroid(JsonNode message) {
    JsonNode android = message.path("android");
    JsonNode data = android.has("data") ? android.path("data") : message.path("data");
    return entries(data, 0)
        + entries(message.path("notification"), FIELD_PREFIX)
        + entries(android.path("notification"), FIELD_PREFIX);
  }

  private static int onIos(JsonNode message) {
    JsonNode payload = message.path("apns").path("payload");
    boolean ownAlert = payload.path(DataKeys.APS).has("alert");
    return ADDED_ON_IOS
        + json(payload)
        + json(message.path("data"))
        + json(message.path("apns").path("fcm_options"))
        + (ownAlert ? 0 : json(message.path("notification")));
  }

  private static int entries(JsonNode map, int addedToEachKey) {
    int bytes = 0;
    for (Map.Entry<String, JsonNode> entry : map.properties()) {
      bytes +=
          addedToEachKey
              + JsonText.bytes(entry.getKey())
              + JsonText.bytes(JsonText.flat(entry.getValue()));
    }
    return bytes;
  }

  private static int json(JsonNode node) {
    return node.isMissingNode() ? 0 : JsonText.bytes(JsonText.of(node));
  }
}
