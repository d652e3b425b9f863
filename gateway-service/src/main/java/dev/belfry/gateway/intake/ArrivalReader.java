package dev.belfry.gateway.intake;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Texts;
import dev.belfry.kit.kafka.Format;
import dev.belfry.pipeline.codec.Concerned;
import dev.belfry.pipeline.codec.Skim;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/** Reads the public topic's records. It never throws for what a producer wrote. */
record ArrivalReader(Settings settings, Clock clock) implements Format<Arrival> {
  static final String INVALID = "invalid-request";
  static final String UNKNOWN_APP = "unknown-app";

  /** Room for the longest id and app name, which HTTP adds after it has checked the size. */
  private static final int ADDED_BY_HTTP = 1024;

  private static final Set<String> WHOSE = Set.of("/app", "/id", "/to/users/0", "/to/users/1");

  @Override
  public List<Arrival> read(ConsumerRecord<String, byte[]> record) {
    return List.of(arrival(record));
  }

  /**
   * Bytes that break off before they name an app could be any app's, so the default app is not
   * shown them.
   */
  @Override
  public @Nullable Concerned concerned(ConsumerRecord<String, byte[]> record, Instant began) {
    Skim skim = Skim.of(record.value(), WHOSE);
    String named = skim.text("/app");
    if (named == null && !skim.whole() && settings.apps().size() > 1) {
      return null;
    }
    String id = skim.name("/id", Texts.MAX_ID);
    String user =
        skim.whole() && skim.text("/to/users/1") == null
            ? skim.name("/to/users/0", Texts.MAX_NAME)
            : null;
    return settings
        .app(named)
        .map(
            app ->
                new Concerned(
                    app.name(),
                    id != null ? id : NotificationIds.of(record),
                    user,
                    null,
                    null,
                    began,
                    true,
                    false))
        .orElse(null);
  }

  private Arrival arrival(ConsumerRecord<String, byte[]> record) {
    Header taken = record.headers().lastHeader(Submission.TAKEN_AT);
    boolean viaHttp = taken != null && taken.value() != null && taken.value().length == Long.BYTES;
    Instant acceptedAt =
        notAfterNow(viaHttp ? ByteBuffer.wrap(taken.value()).getLong() : appendedAt(record));
    byte[] value = record.value();

    try {
      if (value == null) {
        throw new InvalidInput("", "has a null value; it must be JSON");
      }

      NotificationReader.checkSize(value.length - (viaHttp ? ADDED_BY_HTTP : 0));
      Notification request = NotificationReader.read(Json.parse(value));
      App app = settings.app(request.app()).orElse(null);
      if (app == null) {
        return new Arrival.Invalid(
            record,
            null,
            acceptedAt,
            UNKNOWN_APP,
            request.app() == null
                ? "app is required, as there is no default app"
                : "app names an unknown app: " + request.app());
      }
      Admission.check(request, app, acceptedAt);
      Admission.checkCarried(request, value.length, null);
      String id = request.id() != null ? request.id() : NotificationIds.of(record);
      return new Arrival.Valid(record, app, id, request, acceptedAt);
    } catch (InvalidInput e) {
      return new Arrival.Invalid(
          record,
          concerned(record, acceptedAt),
          acceptedAt,
          INVALID,
          requireNonNull(e.getMessage()));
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
}
