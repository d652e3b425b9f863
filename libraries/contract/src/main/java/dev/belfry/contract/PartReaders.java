package dev.belfry.contract;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the small objects inside a notification. */
final class PartReaders {
  private static final Set<String> PARTY = Set.of("id", "name", "avatarUrl");
  private static final Set<String> SOUND = Set.of("name", "volume");
  private static final int MAX_ARGUMENTS = 50;

  private PartReaders() {}

  static Sender sender(String path, JsonNode value) {
    Fields sender = Fields.of(value, path, PARTY);
    if (!sender.has("id") && !sender.has("name")) {
      throw new InvalidInput(sender.path("name"), "is required, or an id");
    }
    return new Sender(
        sender.optional("id", Values::name), sender.optional("name", Values::text), avatar(sender));
  }

  static Group group(String path, JsonNode value) {
    Fields group = Fields.of(value, path, PARTY);
    return new Group(
        group.optional("id", Values::name), group.optional("name", Values::text), avatar(group));
  }

  /** A user without a picture often arrives as an empty string. An odd URL fails only its fetch. */
  private static @Nullable String avatar(Fields party) {
    String url = party.optional("avatarUrl", Values::text);
    return url == null || url.isBlank()
        ? null
        : Texts.name(party.path("avatarUrl"), url.strip(), 4096);
  }

  static String soundName(String path, JsonNode value) {
    if (value.isBoolean()) {
      return value.booleanValue() ? Notification.DEFAULT_SOUND : Notification.NO_SOUND;
    }
    if (value.isObject()) {
      String name = Fields.of(value, path, SOUND).optional("name", Values::name);
      return requireNonNullElse(name, Notification.DEFAULT_SOUND);
    }
    return Values.name(path, value);
  }

  static @Nullable Double soundVolume(Fields request) {
    JsonNode sound = request.optional("sound", (path, value) -> value);
    return sound != null && sound.hasNonNull("volume")
        ? Fields.of(sound, "sound", SOUND).required("volume", Values.number(0, 1))
        : request.optional("soundVolume", Values.number(0, 1));
  }

  static Route route(String path, JsonNode value) {
    Fields route = Fields.of(value, path, Set.of("mode", "channels", "escalateAfter"));
    Route.Mode mode =
        requireNonNullElse(route.optional("mode", Values.oneOf(Route.Mode.class)), Route.Mode.ALL);
    List<Channel> channels =
        route.required("channels", Values.list(1, 8, Values.oneOf(Channel.class)));
    Integer escalateAfter =
        route.optional("escalateAfter", Values.wholeNumber(1, NotificationReader.MAX_TTL_SECONDS));
    if (escalateAfter != null && mode != Route.Mode.FIRST) {
      throw new InvalidInput(route.path("escalateAfter"), "needs the mode first");
    }
    return new Route(mode, List.copyOf(new LinkedHashSet<>(channels)), escalateAfter);
  }

  static Localization localization(String path, JsonNode value) {
    Fields keys =
        Fields.of(
            value,
            path,
            Set.of("titleKey", "titleArgs", "subtitleKey", "subtitleArgs", "bodyKey", "bodyArgs"));
    return new Localization(
        keys.optional("titleKey", Values::name),
        arguments(keys, "title"),
        keys.optional("subtitleKey", Values::name),
        arguments(keys, "subtitle"),
        keys.optional("bodyKey", Values::name),
        arguments(keys, "body"));
  }

  private static @Nullable List<String> arguments(Fields keys, String part) {
    if (keys.has(part + "Args") && !keys.has(part + "Key")) {
      throw new InvalidInput(keys.path(part + "Key"), "is required with " + part + "Args");
    }
    return keys.optional(part + "Args", Values.list(0, MAX_ARGUMENTS, PartReaders::argument));
  }

  private static String argument(String path, JsonNode value) {
    Numbers.check(path, value);
    return value.isNumber() ? value.asText() : Values.text(path, value);
  }

  static LiveActivity liveActivity(String path, JsonNode value) {
    Fields activity =
        Fields.of(
            value,
            path,
            Set.of(
                "event",
                "activityId",
                "contentState",
                "attributesType",
                "attributes",
                "timestamp",
                "staleDate",
                "dismissalDate",
                "relevanceScore"));
    LiveActivity.Event event = activity.required("event", Values.oneOf(LiveActivity.Event.class));
    List<String> needed =
        switch (event) {
          case START -> List.of("contentState", "attributesType", "attributes");
          case UPDATE -> List.of("contentState");
          case END -> List.of();
        };
    for (String name : needed) {
      if (!activity.has(name)) {
        throw new InvalidInput(activity.path(name), "is required for the event " + event.wire());
      }
    }
    return new LiveActivity(
        event,
        activity.optional("activityId", Values::name),
        activity.optional("contentState", Values::freeForm),
        activity.optional("attributesType", Values::name),
        activity.optional("attributes", Values::freeForm),
        activity.optional("timestamp", PartReaders::activityTime),
        activity.optional("staleDate", PartReaders::activityTime),
        activity.optional("dismissalDate", PartReaders::activityTime),
        activity.optional("relevanceScore", Values.number(-1e9, 1e9)));
  }

  /** Apple writes these as epoch seconds, and so do backends that have used APNs directly. */
  private static Instant activityTime(String path, JsonNode value) {
    return value.isNumber()
        ? Instant.ofEpochSecond(Values.number(0, 1e10).apply(path, value).longValue())
        : Values.instant(path, value);
  }
}
