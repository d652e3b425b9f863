package dev.belfry.simulator.expo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.standin.Refusal;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The types that Expo asks of a message's fields. It ignores fields that it does not know. */
final class ExpoRules {
  private static final Pattern TOKEN =
      Pattern.compile("Expo(nent)?PushToken\\[.+]|(?i)[a-z0-9]{8}(-[a-z0-9]{4}){3}-[a-z0-9]{12}");
  private static final Set<String> PRIORITIES = Set.of("default", "normal", "high");
  private static final Set<String> LEVELS =
      Set.of("passive", "active", "time-sensitive", "critical");

  private ExpoRules() {}

  static boolean isToken(String token) {
    return TOKEN.matcher(token).matches();
  }

  static void check(JsonNode message) throws Refusal {
    ExpoProtocol.require(message.hasNonNull("to"), "A message is an object with \"to\"");
    for (Map.Entry<String, JsonNode> field : message.properties()) {
      ExpoProtocol.require(
          field.getValue().isNull() || fits(field.getKey(), field.getValue()),
          "\"" + field.getKey() + "\" has a wrong type or value");
    }
  }

  private static boolean fits(String name, JsonNode value) {
    return switch (name) {
      case "to",
          "title",
          "subtitle",
          "body",
          "categoryId",
          "collapseId",
          "channelId",
          "icon",
          "tag",
          "threadId",
          "targetContentId",
          "filterCriteria" ->
          value.isTextual();
      case "ttl", "expiration", "badge", "relevanceScore" ->
          value.isNumber() && value.asDouble() >= 0;
      case "mutableContent", "contentAvailable", "_contentAvailable" -> value.isBoolean();
      case "data", "richContent" -> value.isObject();
      case "sound" -> value.isTextual() || value.isObject();
      case "priority" -> PRIORITIES.contains(value.asText());
      case "interruptionLevel" -> LEVELS.contains(value.asText());
      default -> true;
    };
  }
}
