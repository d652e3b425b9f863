package dev.belfry.gateway.intake;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Subject;
import dev.belfry.contract.Texts;
import dev.belfry.contract.Values;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/** Reads the public topic's records. It never throws for what a producer wrote. */
record ArrivalReader(Settings settings, Clock clock) {
  static final String INVALID = "invalid-request";
  static final String UNKNOWN_APP = "unknown-app";

  /** Room for the longest id and app name, which HTTP adds after it has checked the size. */
  private static final int ADDED_BY_HTTP = 1024;

  private record Salvaged(String app, String notificationId, @Nullable String user, Instant began)
      implements Subject {}

  Arrival read(ConsumerRecord<String, byte[]> record) {
    Header taken = record.headers().lastHeader(Submission.TAKEN_AT);
    boolean viaHttp = taken != null && taken.value() != null && taken.value().length == Long.BYTES;
    Instant acceptedAt =
        notAfterNow(viaHttp ? ByteBuffer.wrap(taken.value()).getLong() : appendedAt(record));
    byte[] value = record.value();
    JsonNode document = null;
    try {
      if (value == null) {
        throw new InvalidInput("", "has a null value; it must be JSON");
      }
      // One that is a little too large is still parsed, to find whose it is.
      if (value.length <= 2 * NotificationReader.MAX_BYTES) {
        document = Json.parse(value);
      }
      NotificationReader.checkSize(value.length - (viaHttp ? ADDED_BY_HTTP : 0));
      Notification request = NotificationReader.read(requireNonNull(document));
      App app = settings.app(request.app()).orElse(null);
      if (app == null) {
        return new Arrival.Invalid(
            record,
            null,
            UNKNOWN_APP,
            request.app() == null
                ? "app is required, as there is no default app"
                : "app names an unknown app: " + request.app());
      }
      Admission.check(request, app, acceptedAt);
      String id = request.id() != null ? request.id() : NotificationIds.of(record);
      return new Arrival.Valid(record, app, id, request, acceptedAt);
    } catch (InvalidInput e) {
      return new Arrival.Invalid(
          record, salvage(record, document, acceptedAt), INVALID, requireNonNull(e.getMessage()));
    }
  }

  /** A time that a backend chose may be years off, and would expire the notification unsent. */
  private long appendedAt(ConsumerRecord<?, ?> record) {
    return record.timestampType() == TimestampType.LOG_APPEND_TIME
        ? record.timestamp()
        : clock.millis();
  }

  private Instant notAfterNow(long millis) {
    return Instant.ofEpochMilli(Math.max(0, Math.min(clock.millis(), millis)));
  }

  /** Unreadable bytes could be any app's, so the default app is not shown them. */
  private @Nullable Subject salvage(
      ConsumerRecord<?, ?> record, @Nullable JsonNode document, Instant acceptedAt) {
    if (document == null || !document.isObject()) {
      return settings.apps().size() == 1
          ? new Salvaged(
              settings.apps().keySet().iterator().next(),
              NotificationIds.of(record),
              null,
              acceptedAt)
          : null;
    }
    App app =
        settings
            .app(document.hasNonNull("app") ? document.path("app").asText() : null)
            .orElse(null);
    if (app == null) {
      return null;
    }
    JsonNode users = document.path("to").path("users");
    return new Salvaged(
        app.name(),
        name(document.path("id"), Texts.MAX_ID).orElseGet(() -> NotificationIds.of(record)),
        users.size() == 1 ? name(users.path(0), Texts.MAX_NAME).orElse(null) : null,
        acceptedAt);
  }

  private static Optional<String> name(JsonNode value, int longest) {
    try {
      return Optional.of(Values.name("", value, longest));
    } catch (InvalidInput unusable) {
      return Optional.empty();
    }
  }
}
