package dev.belfry.simulator.fcm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.wire.Json;
import io.netty.buffer.ByteBufUtil;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What FCM asks of a send request's body. */
final class FcmRules {
  private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9_:-]{1,4096}");
  private static final Pattern INSTALLATION_ID = Pattern.compile("[A-Za-z0-9_-]{22}");
  private static final Pattern SECONDS = Pattern.compile("-?[0-9]{1,12}(\\.[0-9]{1,9})?s");
  private static final List<String> TARGETS = List.of("token", "fid", "topic", "condition");
  private static final int MAX_TTL_SECONDS = 2_419_200;

  private static final Shape OPTIONS = Shape.object(Map.of("analytics_label", Shape.TEXT));
  private static final Shape ANDROID_NOTIFICATION =
      Shape.object(
          Map.of(
              "title body icon color sound tag click_action channel_id ticker image event_time",
                  Shape.TEXT,
              "body_loc_key title_loc_key", Shape.TEXT,
              "body_loc_args title_loc_args vibrate_timings", Shape.TEXTS,
              "sticky local_only bypass_proxy_notification", Shape.FLAG,
              "default_sound default_vibrate_timings default_light_settings", Shape.FLAG,
              "notification_count", Shape.NUMBER,
              "light_settings", Shape.STRUCT,
              "notification_priority",
                  Shape.oneOf(
                      "PRIORITY_UNSPECIFIED",
                      "PRIORITY_MIN",
                      "PRIORITY_LOW",
                      "PRIORITY_DEFAULT",
                      "PRIORITY_HIGH",
                      "PRIORITY_MAX"),
              "visibility", Shape.oneOf("VISIBILITY_UNSPECIFIED", "PRIVATE", "PUBLIC", "SECRET"),
              "proxy", Shape.oneOf("PROXY_UNSPECIFIED", "ALLOW", "DENY", "IF_PRIORITY_LOWERED")));
  private static final Shape ANDROID =
      Shape.object(
          Map.of(
              "collapse_key restricted_package_name",
              Shape.TEXT,
              "direct_boot_ok bandwidth_constrained_ok restricted_satellite_ok",
              Shape.FLAG,
              "priority",
              Shape.oneOf("NORMAL", "HIGH"),
              "ttl",
              Shape.matching(
                  "seconds such as \"60s\"", value -> SECONDS.matcher(value.asText()).matches()),
              "data",
              Shape.TEXT_MAP,
              "notification",
              ANDROID_NOTIFICATION,
              "fcm_options",
              OPTIONS));
  private static final Shape APNS =
      Shape.object(
          Map.of(
              "headers",
              Shape.TEXT_MAP,
              "payload",
              Shape.STRUCT,
              "live_activity_token",
              Shape.TEXT,
              "fcm_options",
              Shape.object(Map.of("analytics_label image", Shape.TEXT))));
  private static final Shape WEB_PUSH =
      Shape.object(
          Map.of(
              "headers data",
              Shape.TEXT_MAP,
              "notification",
              Shape.STRUCT,
              "fcm_options",
              Shape.object(Map.of("analytics_label link", Shape.TEXT))));
  private static final Shape MESSAGE =
      Shape.object(
          Map.of(
              "name token fid topic condition",
              Shape.TEXT,
              "data",
              Shape.TEXT_MAP,
              "notification",
              Shape.object(Map.of("title body image", Shape.TEXT)),
              "android",
              ANDROID,
              "apns",
              APNS,
              "webpush",
              WEB_PUSH,
              "fcm_options",
              OPTIONS));
  private static final Shape REQUEST =
      Shape.object(Map.of("message", MESSAGE, "validate_only", Shape.FLAG));

  private FcmRules() {}

  /** The token, installation id, topic or condition, or an empty string. */
  static String targetOf(JsonNode body) {
    JsonNode message = body.path("message");
    return TARGETS.stream()
        .filter(message::hasNonNull)
        .map(name -> message.path(name).asText())
        .findFirst()
        .orElse("");
  }

  static void check(JsonNode body) throws Refusal {
    REQUEST.check("", body);
    JsonNode message = body.path("message");
    if (TARGETS.stream().filter(message::hasNonNull).count() != 1) {
      throw FcmErrors.invalid(
          "message", "A message has exactly one of token, fid, topic and condition");
    }
    if (message.hasNonNull("token") && !TOKEN.matcher(message.path("token").asText()).matches()) {
      throw FcmErrors.badToken();
    }
    Refusal.unless(
        !message.hasNonNull("fid")
            || INSTALLATION_ID.matcher(message.path("fid").asText()).matches(),
        404,
        "UNREGISTERED",
        "Requested entity was not found.");
    JsonNode android = message.path("android");
    checkKeys("message.data", message.path("data"));
    checkKeys("message.android.data", android.path("data"));
    double ttl = Double.parseDouble(android.path("ttl").asText("0s").replace("s", ""));
    if (ttl < 0 || ttl > MAX_TTL_SECONDS) {
      throw FcmErrors.invalid("message.android.ttl", "The ttl must be from 0 to 2419200 seconds");
    }
    checkSize(message);
  }

  private static void checkKeys(String path, JsonNode data) throws Refusal {
    for (Map.Entry<String, JsonNode> entry : data.properties()) {
      String key = entry.getKey();
      if (key.equals("from")
          || key.equals("message_type")
          || key.startsWith("google")
          || key.startsWith("gcm")) {
        throw FcmErrors.invalid(path, "Invalid data payload key: " + key);
      }
    }
  }

  private static void checkSize(JsonNode message) throws Refusal {
    int limit = message.hasNonNull("token") || message.hasNonNull("fid") ? 4096 : 2048;
    JsonNode android = message.path("android");
    int onAndroid =
        bytes(android.hasNonNull("data") ? android.path("data") : message.path("data"))
            + bytes(overlay(message.path("notification"), android.path("notification")));
    if (onAndroid > limit || bytes(message.path("apns").path("payload").toString()) > 4096) {
      throw FcmErrors.invalid("message", "Message is too big");
    }
  }

  private static JsonNode overlay(JsonNode common, JsonNode specific) {
    ObjectNode merged = Json.object();
    common.properties().forEach(field -> merged.set(field.getKey(), field.getValue()));
    specific.properties().forEach(field -> merged.set(field.getKey(), field.getValue()));
    return merged;
  }

  /** Keys and values count, and JSON's punctuation does not. */
  private static int bytes(JsonNode map) {
    int total = 0;
    for (Map.Entry<String, JsonNode> entry : map.properties()) {
      JsonNode value = entry.getValue();
      total += bytes(entry.getKey()) + bytes(value.isTextual() ? value.asText() : value.toString());
    }
    return total;
  }

  private static int bytes(String text) {
    return ByteBufUtil.utf8Bytes(text);
  }
}
