package dev.belfry.gateway.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An outcome without what its row already says: the app, the notification and the user. */
record Event(
    Status status,
    Instant at,
    @Nullable String deviceId,
    @Nullable Provider provider,
    @Nullable String reason,
    @Nullable String detail,
    @Nullable Instant until) {

  static Event of(Outcome outcome) {
    Instant until = outcome.until();
    return new Event(
        requireNonNull(outcome.status()),
        outcome.at().truncatedTo(ChronoUnit.MILLIS),
        cell(outcome.deviceId()),
        outcome.provider(),
        cell(outcome.reason()),
        cell(outcome.detail()),
        until == null ? null : until.truncatedTo(ChronoUnit.MILLIS));
  }

  /** Reads what {@link #appendTo} wrote, without its line end. Further cells are ignored. */
  static Event parse(String line) {
    String[] cells = line.split("\t", -1);
    return new Event(
        Status.valueOf(cells[0]),
        Instant.ofEpochMilli(Long.parseLong(cells[1])),
        cell(cells[2]),
        cells[3].isEmpty() ? null : Provider.valueOf(cells[3]),
        cell(cells[4]),
        cell(cells[5]),
        cells[6].isEmpty() ? null : Instant.ofEpochMilli(Long.parseLong(cells[6])));
  }

  /** Writes one line of tab-separated cells, a third the size of the same in JSON. */
  void appendTo(StringBuilder text) {
    text.append(status.name()).append('\t').append(at.toEpochMilli());
    text.append('\t').append(requireNonNullElse(deviceId, ""));
    text.append('\t').append(provider == null ? "" : provider.name());
    text.append('\t').append(requireNonNullElse(reason, ""));
    text.append('\t').append(requireNonNullElse(detail, ""));
    text.append('\t').append(until == null ? "" : Long.toString(until.toEpochMilli())).append('\n');
  }

  Outcome toOutcome(String app, String notificationId, @Nullable String user) {
    return new Outcome(
        app, notificationId, user, deviceId, provider, status, reason, detail, at, until);
  }

  /** Whether it comes from the device, and so stands beside the delivery's state. */
  boolean isReport() {
    return status == Status.RECEIVED || status == Status.OPENED;
  }

  /** Names what it is a state of: one delivery, or with no device the recipient as a whole. */
  String strand() {
    String what = deviceId != null ? deviceId : provider != null ? provider.name() : "";
    return isReport() ? status.name() + "\t" + what : what;
  }

  /** Whether it says the same as {@code other}, as the outcome of a redelivered record does. */
  boolean echoes(Event other) {
    return status == other.status
        && Objects.equals(reason, other.reason)
        && Objects.equals(detail, other.detail)
        && Objects.equals(until, other.until);
  }

  private static @Nullable String cell(@Nullable String text) {
    return text == null || text.isEmpty()
        ? null
        : text.replace('\t', ' ').replace('\n', ' ').replace('\r', ' ').replace('\0', ' ');
  }
}
