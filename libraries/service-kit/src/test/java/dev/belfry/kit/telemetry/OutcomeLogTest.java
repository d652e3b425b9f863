package dev.belfry.kit.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.settings.TelemetrySettings.LoggedOutcomes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OutcomeLogTest {
  private final Logger logger = Logger.getLogger(OutcomeLog.class.getName());
  private final List<String> lines = new ArrayList<>();
  private final AtomicLong nanos = new AtomicLong();
  private final OutcomeLog log = new OutcomeLog(LoggedOutcomes.PROBLEMS, nanos::get);
  private final Handler capture =
      new Handler() {
        @Override
        public void publish(LogRecord line) {
          lines.add(new SimpleFormatter().formatMessage(line));
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
      };

  @BeforeEach
  void listen() {
    logger.setUseParentHandlers(false);
    logger.addHandler(capture);
  }

  @AfterEach
  void stopListening() {
    logger.removeHandler(capture);
  }

  @Test
  void logsProblemsWithoutTheUserOrTheDetail() {
    log.write(outcome(Status.ACCEPTED));
    log.write(outcome(Status.FAILED).because("refused", "private words"));
    assertThat(lines).containsExactly("Notification n-1 of app: failed (refused)");
  }

  @Test
  void saysHowManyLinesItLeftOut() {
    for (int count = 0; count < OutcomeLog.MOST_PER_SECOND + 7; count++) {
      log.write(outcome(Status.EXPIRED));
    }
    assertThat(lines).hasSize(OutcomeLog.MOST_PER_SECOND);

    lines.clear();
    nanos.set(Duration.ofSeconds(1).toNanos());
    log.write(outcome(Status.EXPIRED));
    assertThat(lines)
        .containsExactly(
            "7 more outcomes are only in the history", "Notification n-1 of app: expired");
  }

  private static Outcome outcome(Status status) {
    return new Outcome("app", "n-1", "ann", null, null, status, null, null, Instant.EPOCH, null);
  }
}
