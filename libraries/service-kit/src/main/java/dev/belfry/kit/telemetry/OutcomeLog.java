package dev.belfry.kit.telemetry;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Texts;
import dev.belfry.settings.TelemetrySettings.LoggedOutcomes;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jboss.logging.Logger;

/** Logs outcomes, at a bounded rate: a broadcast that fails must not fill the disk. */
public final class OutcomeLog {
  static final int MOST_PER_SECOND = 100;

  private static final Logger LOG = Logger.getLogger(OutcomeLog.class);

  private final Set<Status> logged;
  private final LongSupplier nanoTime;
  private long secondBegan;
  private long inThisSecond;

  public OutcomeLog(LoggedOutcomes which, LongSupplier nanoTime) {
    this.logged =
        switch (which) {
          case NONE -> EnumSet.noneOf(Status.class);
          case PROBLEMS -> EnumSet.of(Status.REJECTED, Status.FAILED, Status.EXPIRED);
          case ALL -> EnumSet.allOf(Status.class);
        };
    this.nanoTime = nanoTime;
    this.secondBegan = nanoTime.getAsLong();
  }

  /** The outcome's detail stays out, as it can quote the request. */
  public void write(Outcome outcome) {
    if (logged.contains(outcome.status()) && hasRoom()) {
      Map<String, String> fields = Logs.fields(outcome);
      fields.put("status", outcome.status().wire());
      if (outcome.reason() != null) {
        fields.put("reason", outcome.reason());
      }
      Logs.with(
          fields,
          () ->
              LOG.infof(
                  "Notification %s of %s: %s%s",
                  Texts.printable(outcome.notificationId(), 200),
                  Texts.printable(outcome.app(), 64),
                  outcome.status().wire(),
                  outcome.reason() == null ? "" : " (" + outcome.reason() + ")"));
    }
  }

  private synchronized boolean hasRoom() {
    long now = nanoTime.getAsLong();
    if (now - secondBegan >= TimeUnit.SECONDS.toNanos(1)) {
      if (inThisSecond > MOST_PER_SECOND) {
        LOG.infof("%d more outcomes are only in the history", inThisSecond - MOST_PER_SECOND);
      }
      secondBegan = now;
      inThisSecond = 0;
    }
    return ++inThisSecond <= MOST_PER_SECOND;
  }
}
