package dev.belfry.contract;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a backend's JSON into a {@link Notification}, or refuses it and names the field. */
public final class NotificationReader {
  public static final int MAX_BYTES = 512 * 1024;

  /** Four weeks, the longest that FCM stores a message. */
  public static final int MAX_TTL_SECONDS = 2_419_200;

  private static final Set<String> FIELDS =
      Arrays.stream(Notification.class.getRecordComponents())
          .map(component -> component.getName())
          .collect(Collectors.toUnmodifiableSet());

  private NotificationReader() {}

  /** Reads a Kafka record's value. */
  public static Notification read(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw new InvalidInput("", "has a null value; it must be JSON");
    }
    checkSize(bytes.length);
    return read(Json.parse(bytes));
  }

  /** Reads a parsed request. Its size is the caller's to check, with {@link #checkSize}. */
  public static Notification read(JsonNode document) {
    Fields fields = Fields.of(document, "", FIELDS);
    Notification.Builder builder =
        Notification.builder()
            .id(fields.optional("id", NotificationReader::id))
            .app(fields.optional("app", NotificationReader::id))
            .to(fields.required("to", AudienceReader::read))
            .kind(fields.optional("kind", Values.oneOf(Kind.class)))
            .title(fields.optional("title", Values::text))
            .subtitle(fields.optional("subtitle", Values::text))
            .body(fields.optional("body", Values::text))
            .template(fields.optional("template", NotificationReader::id))
            .variables(fields.optional("variables", Values::freeForm))
            .localization(fields.optional("localization", PartReaders::localization))
            .category(fields.optional("category", NotificationReader::id))
            .thread(fields.optional("thread", Values::name))
            .sender(fields.optional("sender", PartReaders::sender))
            .group(fields.optional("group", PartReaders::group))
            .link(fields.optional("link", Values::text))
            .imageUrl(fields.optional("imageUrl", Values::webUrl))
            .videoUrl(fields.optional("videoUrl", Values::webUrl))
            .actions(fields.optional("actions", Values::name))
            .data(fields.optional("data", Values::freeForm))
            .urgency(fields.optional("urgency", Values.oneOf(Urgency.class)))
            .sound(fields.optional("sound", PartReaders::soundName))
            .soundVolume(PartReaders.soundVolume(fields))
            .badge(fields.optional("badge", Values.wholeNumber(0, Integer.MAX_VALUE)))
            .collapseKey(fields.optional("collapseKey", Values::name))
            .ttl(fields.optional("ttl", Values.wholeNumber(0, MAX_TTL_SECONDS)))
            .sendAt(fields.optional("sendAt", Values::instant))
            .sendAtLocal(fields.optional("sendAtLocal", NotificationReader::localTime))
            .route(fields.optional("route", PartReaders::route))
            .liveActivity(fields.optional("liveActivity", PartReaders::liveActivity))
            .apns(fields.optional("apns", Values::freeForm))
            .fcm(fields.optional("fcm", Values::freeForm))
            .expo(fields.optional("expo", Values::freeForm));
    Notification notification = builder.build();
    checkTogether(notification);
    return notification;
  }

  public static void checkSize(int bytes) {
    if (bytes > MAX_BYTES) {
      throw new InvalidInput("", "is " + bytes + " bytes; the limit is 512 KiB");
    }
  }

  private static void checkTogether(Notification request) {
    if (request.sendAt() != null && request.sendAtLocal() != null) {
      throw new InvalidInput("sendAtLocal", "cannot be given with sendAt");
    }
    if (request.variables() != null && request.template() == null) {
      throw new InvalidInput("variables", "needs a template");
    }
    if (request.kind() == Kind.LIVE_ACTIVITY && request.liveActivity() == null) {
      throw new InvalidInput("liveActivity", "is required when kind is live-activity");
    }
    if (request.kind() != Kind.LIVE_ACTIVITY && request.liveActivity() != null) {
      throw new InvalidInput("kind", "must be live-activity when liveActivity is given");
    }
    if (request.kind() == Kind.ALERT && !showsSomething(request)) {
      throw new InvalidInput(
          "body", "is required, or a title, template or badge; for data alone use kind silent");
    }
  }

  private static boolean showsSomething(Notification request) {
    return Stream.of(
            request.body(),
            request.title(),
            request.subtitle(),
            request.template(),
            request.localization(),
            request.sender(),
            request.group(),
            request.imageUrl(),
            request.videoUrl(),
            request.badge(),
            request.sound(),
            request.apns(),
            request.fcm(),
            request.expo())
        .anyMatch(Objects::nonNull);
  }

  private static String id(String path, JsonNode value) {
    return Values.name(path, value, Texts.MAX_ID);
  }

  private static LocalDateTime localTime(String path, JsonNode value) {
    try {
      LocalDateTime time = LocalDateTime.parse(value.asText().strip().replace(' ', 'T'));
      if (time.getYear() < 1970 || time.getYear() > 9998) {
        throw new InvalidInput(path, "must be between the years 1970 and 9998");
      }
      return time;
    } catch (DateTimeParseException e) {
      throw new InvalidInput(path, "must be a date and time with no offset, as 2030-01-31T09:00");
    }
  }
}
