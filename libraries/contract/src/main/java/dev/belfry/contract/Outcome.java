package dev.belfry.contract;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One step in a notification's history, as published on {@link Topics#OUTCOMES}.
 *
 * @param reason a fixed word that says why, such as {@code quiet-hours}
 * @param detail the provider's own code, or the preference or field concerned
 * @param until when a waiting notification is looked at again
 */
public record Outcome(
    String app,
    String notificationId,
    @Nullable String user,
    @Nullable String deviceId,
    @Nullable Provider provider,
    Status status,
    @Nullable String reason,
    @Nullable String detail,
    Instant at,
    @Nullable Instant until)
    implements Subject {

  private static final int LONGEST_DETAIL = 500;

  public static Outcome of(Subject subject, Status status, Instant at) {
    return new Outcome(
        subject.app(),
        subject.notificationId(),
        subject.user(),
        subject.deviceId(),
        subject.provider(),
        status,
        null,
        null,
        at,
        null);
  }

  public Outcome because(String reason) {
    return because(reason, null);
  }

  public Outcome because(String reason, @Nullable String detail) {
    String line = detail == null ? null : Texts.printable(detail, LONGEST_DETAIL);
    return new Outcome(
        app, notificationId, user, deviceId, provider, status, reason, line, at, until);
  }

  public Outcome waitingUntil(Instant until) {
    return new Outcome(
        app, notificationId, user, deviceId, provider, status, reason, detail, at, until);
  }

  @Override
  public Instant began() {
    return at;
  }
}
