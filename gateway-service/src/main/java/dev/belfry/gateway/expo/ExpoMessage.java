package dev.belfry.gateway.expo;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Fields;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Values;
import dev.belfry.contract.WireName;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of Expo's messages, checked. As at Expo, a field that is not known is passed over.
 *
 * @param sound absent for none
 * @param ttl in seconds, from {@code ttl} or else {@code expiration}
 * @param apple the fields that only {@code aps} has, under their names there
 * @param android likewise for FCM's Android notification
 * @param given the message as it came, without {@code to}
 */
record ExpoMessage(
    List<String> to,
    @Nullable String title,
    @Nullable String subtitle,
    @Nullable String body,
    @Nullable ObjectNode data,
    @Nullable Sound sound,
    @Nullable Integer badge,
    int ttl,
    Priority priority,
    @Nullable Level level,
    @Nullable String categoryId,
    @Nullable String collapseId,
    @Nullable String threadId,
    @Nullable String image,
    ObjectNode apple,
    ObjectNode android,
    ObjectNode given) {

  /** The most recipients of one request, in all of its messages. */
  static final int MOST_RECIPIENTS = 100;

  private static final Set<String> FIELDS =
      Set.of(
          "to",
          "title",
          "subtitle",
          "body",
          "data",
          "sound",
          "badge",
          "ttl",
          "expiration",
          "priority",
          "interruptionLevel",
          "categoryId",
          "collapseId",
          "threadId",
          "richContent",
          "mutableContent",
          "contentAvailable",
          "_contentAvailable",
          "targetContentId",
          "relevanceScore",
          "filterCriteria",
          "channelId",
          "icon",
          "tag");

  enum Priority {
    DEFAULT,
    NORMAL,
    HIGH
  }

  enum Level implements WireName {
    PASSIVE,
    ACTIVE,
    TIME_SENSITIVE,
    CRITICAL
  }

  record Sound(String name, boolean critical, @Nullable Double volume) {}

  static ExpoMessage read(String path, JsonNode value, Instant now) {
    ObjectNode all = Json.object().setAll(Values.object(path, value));
    ObjectNode known = Values.freeForm(path, all.retain(FIELDS));
    Fields fields = Fields.of(known, path, FIELDS);
    return new ExpoMessage(
        fields.required("to", ExpoMessage::tokens),
        fields.optional("title", Values::text),
        fields.optional("subtitle", Values::text),
        fields.optional("body", Values::text),
        fields.optional("data", Values::object),
        fields.optional("sound", ExpoMessage::sound),
        fields.optional("badge", Values.wholeNumber(0, Integer.MAX_VALUE)),
        ttl(fields, now),
        requireNonNullElse(
            fields.optional("priority", Values.oneOf(Priority.class)), Priority.DEFAULT),
        fields.optional("interruptionLevel", Values.oneOf(Level.class)),
        name(fields, "categoryId"),
        name(fields, "collapseId"),
        name(fields, "threadId"),
        image(fields),
        apple(fields),
        android(fields),
        Json.object().<ObjectNode>setAll(known).without("to"));
  }

  /** Whether the device shows or plays anything. If not, it is for the app's code alone. */
  boolean noticeable() {
    return hasText() || badge != null || sound != null;
  }

  boolean hasText() {
    return Stream.of(title, subtitle, body).anyMatch(text -> text != null && !text.isEmpty());
  }

  private static List<String> tokens(String path, JsonNode value) {
    return value.isArray()
        ? Values.list(0, Integer.MAX_VALUE, Values::text).apply(path, value)
        : List.of(Values.text(path, value));
  }

  private static Sound sound(String path, JsonNode value) {
    if (!value.isObject()) {
      return new Sound(Values.name(path, value), false, null);
    }
    Fields sound = Fields.of(value, path, Set.of("critical", "name", "volume"));
    return new Sound(
        requireNonNullElse(name(sound, "name"), Notification.DEFAULT_SOUND),
        isSet(sound, "critical"),
        sound.optional("volume", Values.number(0, 1)));
  }

  /** With neither field, Expo leaves it to the providers, which keep a message for four weeks. */
  private static int ttl(Fields fields, Instant now) {
    Double ttl = fields.optional("ttl", Values.number(0, Double.MAX_VALUE));
    Double expiration = fields.optional("expiration", Values.number(0, Double.MAX_VALUE));
    double seconds =
        ttl != null
            ? ttl
            : expiration != null ? expiration - (double) now.getEpochSecond() : Double.MAX_VALUE;
    return (int) Math.max(0, Math.min(NotificationReader.MAX_TTL_SECONDS, Math.ceil(seconds)));
  }

  private static @Nullable String image(Fields fields) {
    ObjectNode rich = fields.optional("richContent", Values::object);
    JsonNode image = rich == null ? null : rich.get("image");
    return image == null || image.isNull() || "".equals(image.textValue())
        ? null
        : Values.webUrl(fields.path("richContent.image"), image);
  }

  private static ObjectNode apple(Fields fields) {
    ObjectNode aps = Json.object();
    if (isSet(fields, "mutableContent")) {
      aps.put("mutable-content", 1);
    }
    if (isSet(fields, fields.has("contentAvailable") ? "contentAvailable" : "_contentAvailable")) {
      aps.put("content-available", 1);
    }
    Double relevance = fields.optional("relevanceScore", Values.number(0, 1));
    if (relevance != null) {
      aps.put("relevance-score", relevance);
    }
    copy(fields, "targetContentId", aps, "target-content-id");
    copy(fields, "filterCriteria", aps, "filter-criteria");
    return aps;
  }

  private static ObjectNode android(Fields fields) {
    ObjectNode notification = Json.object();
    copy(fields, "channelId", notification, "channel_id");
    copy(fields, "icon", notification, "icon");
    copy(fields, "tag", notification, "tag");
    return notification;
  }

  private static void copy(Fields fields, String from, ObjectNode target, String to) {
    String value = name(fields, from);
    if (value != null) {
      target.put(to, value);
    }
  }

  /** Backends often send an empty string for a name that they do not have. */
  private static @Nullable String name(Fields fields, String field) {
    JsonNode value = fields.optional(field, (path, node) -> node);
    return value == null || "".equals(value.textValue())
        ? null
        : Values.name(fields.path(field), value);
  }

  private static boolean isSet(Fields fields, String field) {
    return requireNonNullElse(fields.optional(field, Values::flag), false);
  }
}
