package dev.belfry.simulator.apns;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.credentials.Account;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.wire.Json;
import dev.belfry.simulator.wire.Request;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What APNs asks of a request's token, headers and payload. */
final class ApnsRules {
  private static final Pattern TOKEN = Pattern.compile("[0-9a-fA-F]{2,512}");
  private static final Pattern ID = Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");
  private static final Pattern EPOCH_SECONDS = Pattern.compile("[0-9]{1,10}");
  private static final Set<String> PRIORITIES = Set.of("1", "5", "10");
  private static final Map<String, String> SUFFIX_BY_TYPE =
      Map.of(
          "alert",
          "",
          "background",
          "",
          "voip",
          ".voip",
          "pushtotalk",
          ".voip-ptt",
          "liveactivity",
          ".push-type.liveactivity",
          "location",
          ".location-query",
          "complication",
          ".complication",
          "fileprovider",
          ".pushkit.fileprovider",
          "widgets",
          ".push-type.widgets",
          "controls",
          ".push-type.controls");

  private ApnsRules() {}

  static boolean isId(String id) {
    return ID.matcher(id).matches();
  }

  static void check(
      Request request, String token, String payload, Account account, boolean byCertificate)
      throws Refusal {
    Map<String, String> headers = request.headers();
    require(!token.isEmpty(), "MissingDeviceToken", "The path names no device token");
    require(
        token.length() % 2 == 0 && TOKEN.matcher(token).matches(),
        "BadDeviceToken",
        "A device token is an even number of hex digits");
    require(!request.repeatsHeader(), "DuplicateHeaders", "A header is repeated");
    String id = headers.get("apns-id");
    require(id == null || isId(id), "BadMessageId", "apns-id must be a UUID in lower case");
    require(
        EPOCH_SECONDS.matcher(headers.getOrDefault("apns-expiration", "0")).matches(),
        "BadExpirationDate",
        "apns-expiration must be in epoch seconds");
    String priority = headers.getOrDefault("apns-priority", "10");
    require(PRIORITIES.contains(priority), "BadPriority", "apns-priority must be 1, 5 or 10");
    // Header values hold one character per byte.
    require(
        headers.getOrDefault("apns-collapse-id", "").length() <= 64,
        "BadCollapseId",
        "apns-collapse-id is over 64 bytes");
    String type = headers.getOrDefault("apns-push-type", "alert");
    checkTopic(
        headers.getOrDefault("apns-topic", byCertificate ? account.topic() : ""), type, account);
    require(
        !(byCertificate && type.equals("location")),
        "InvalidPushType",
        "A location push needs token authentication");
    Refusal.unless(
        request.size() <= (type.equals("voip") ? 5120 : 4096),
        413,
        "PayloadTooLarge",
        "The payload is over 4096 bytes (5120 for voip)");
    JsonNode json = Json.parse(payload);
    require(json.isObject(), "PayloadEmpty", "The payload must be a JSON object");
    if (type.equals("background")) {
      checkBackground(priority, json.path("aps"));
    } else if (type.equals("liveactivity")) {
      checkLiveActivity(priority, json.path("aps"));
    }
  }

  private static void checkTopic(String topic, String type, Account account) throws Refusal {
    require(!topic.isEmpty(), "MissingTopic", "apns-topic is missing");
    String suffix = SUFFIX_BY_TYPE.get(type);
    if (suffix == null) {
      throw new Refusal(400, "InvalidPushType", "Unknown apns-push-type " + type);
    }
    for (String other : SUFFIX_BY_TYPE.values()) {
      require(
          other.isEmpty() || topic.endsWith(other) == other.equals(suffix),
          "BadTopic",
          "The topic's suffix does not fit the push type");
    }
    require(
        account.ownsBundle(topic.substring(0, topic.length() - suffix.length())),
        "TopicDisallowed",
        "The topic is not this app's");
  }

  private static void checkBackground(String priority, JsonNode aps) throws Refusal {
    require(priority.equals("5"), "BadPriority", "A background push must have priority 5");
    require(
        aps.path("content-available").intValue() == 1
            && !aps.has("alert")
            && !aps.has("badge")
            && !aps.has("sound"),
        "InvalidPushType",
        "A background push has content-available 1 and no alert, badge or sound");
  }

  private static void checkLiveActivity(String priority, JsonNode aps) throws Refusal {
    require(!priority.equals("1"), "BadPriority", "A Live Activity push has priority 5 or 10");
    List<String> needed =
        switch (aps.path("event").asText()) {
          case "start" ->
              List.of("timestamp", "content-state", "attributes-type", "attributes", "alert");
          case "update" -> List.of("timestamp", "content-state");
          case "end" -> List.of("timestamp");
          default ->
              throw new Refusal(400, "InvalidPushType", "aps.event must be start, update or end");
        };
    for (String key : needed) {
      require(aps.hasNonNull(key), "InvalidPushType", "This Live Activity event needs aps." + key);
    }
  }

  private static void require(boolean condition, String reason, String detail) throws Refusal {
    Refusal.unless(condition, 400, reason, detail);
  }
}
