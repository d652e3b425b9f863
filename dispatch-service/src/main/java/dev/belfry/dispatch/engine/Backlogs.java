package dev.belfry.dispatch.engine;

import dev.belfry.dispatch.protection.Breaker;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.TimerClaims;
import dev.belfry.kit.timers.TimerHandler;
import dev.belfry.kit.timers.Timers;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.lanes.ExpressShare;
import dev.belfry.settings.Settings;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Brings deliveries back from disk, as fast as their credential can take them. Each credential and
 * lane has its own kind of timer, due when the delivery can wait no longer, so the most pressing
 * comes back first and one that has expired or was cancelled comes back in any case.
 */
@Singleton
class Backlogs {
  private static final String PREFIX = "backlog:";
  private static final Duration INTERVAL = Duration.ofMillis(250);
  private static final Duration COUNT_EVERY = Duration.ofSeconds(2);

  private static final Instant ANY_TIME = Instant.parse("9999-01-01T00:00:00Z");
  private static final int MOST_PER_FETCH = 4000;
  private static final int MOST_COUNTED = 100_000;

  /** They keep their lane, since their sender asks for each lane's by that lane's pace. */
  private static final TimerHandler RESEND =
      new TimerHandler() {
        @Override
        public void handle(Sql sql, List<Timer> due, Outbox outbox) {
          due.forEach(timer -> outbox.send(timer.read(Request.class)));
        }

        @Override
        public int mostAtOnce() {
          return MOST_PER_FETCH;
        }
      };

  private final Timers timers = new Timers(Service.DISPATCH);
  private final Probes probes = new Probes();
  private final CredentialSenders senders;
  private final Database database;
  private final Clock clock;
  private final TimerClaims claims;

  /** A backlog comes back no faster than its app's share of the express lane. */
  private final int mostExpress;

  Backlogs(
      CredentialSenders senders,
      Database database,
      TimerClaims claims,
      Settings settings,
      Clock clock) {
    long share = ExpressShare.perSecond(settings) * INTERVAL.toMillis() / 1000;
    this.mostExpress = (int) (share == 0 ? MOST_PER_FETCH : Math.min(MOST_PER_FETCH, share));
    this.claims = claims;
    this.senders = senders;
    this.database = database;
    this.clock = clock;
  }

  static String kind(Credential credential, Lane lane) {
    return PREFIX + lane.wire() + ":" + credential.name();
  }

  void wire(@Observes Wiring wiring) {
    for (Lane lane : Lane.values()) {
      wiring.chore(Service.DISPATCH, lane.twin("backlog"), INTERVAL, () -> fetch(lane));
    }
    wiring.chore(Service.DISPATCH, "backlog-counts", COUNT_EVERY, this::count);
  }

  private boolean fetch(Lane lane) {
    Set<String> kinds = kindsInUse();
    kinds.removeIf(kind -> !kind.startsWith(PREFIX + lane.wire() + ":"));
    if (kinds.isEmpty()) {
      return false;
    }
    for (CredentialSender sender : senders.all()) {
      String kind = kind(sender.credential(), lane);
      if (kinds.remove(kind)) {
        sender.probeWanted().ifPresent(candidates -> releaseProbe(kind, candidates));
        release(
            kind,
            Math.min(
                lane == Lane.EXPRESS ? mostExpress : MOST_PER_FETCH,
                sender.wanted(lane, INTERVAL)));
      }
    }
    // No credential here serves these. They end when they fall due, unless another replica has one.
    kinds.forEach(kind -> release(kind, 0));
    return false;
  }

  private void release(String kind, int wanted) {
    TimerClaims.Claim claim =
        (sql, most) -> {
          List<Timer> taken = new ArrayList<>(timers.claim(sql, kind, clock.instant(), most));
          int more = Math.min(most, wanted) - taken.size();
          if (more > 0) {
            taken.addAll(timers.claim(sql, kind, ANY_TIME, more));
          }
          return taken;
        };
    claims.fire(Service.DISPATCH, kind, claim, RESEND);
  }

  private void releaseProbe(String kind, Breaker.Candidates candidates) {
    claims.fire(Service.DISPATCH, kind, (sql, most) -> probes.claim(sql, kind, candidates), RESEND);
  }

  private boolean count() {
    Set<String> kinds = kindsInUse();
    for (CredentialSender sender : senders.all()) {
      sender.backlogIs(
          Stream.of(Lane.values())
              .map(lane -> kind(sender.credential(), lane))
              .filter(kinds::contains)
              .mapToLong(this::size)
              .sum());
    }
    return false;
  }

  private long size(String kind) {
    String query =
        "SELECT count(*) FROM (SELECT FROM dispatch.timers WHERE kind = ? LIMIT ?) AS few";
    return database.call(sql -> sql.query(query, row -> row.getLong(1), kind, MOST_COUNTED).get(0));
  }

  /** Steps through the index from kind to kind, so the cost does not grow with the backlog. */
  private Set<String> kindsInUse() {
    String query =
        """
        WITH RECURSIVE kinds(kind) AS (
          SELECT min(kind) FROM dispatch.timers
          UNION ALL
          SELECT (SELECT min(kind) FROM dispatch.timers WHERE kind > kinds.kind)
          FROM kinds WHERE kind IS NOT NULL)
        SELECT kind FROM kinds WHERE kind IS NOT NULL
        """;
    return new HashSet<>(database.call(sql -> sql.query(query, row -> row.getString(1))));
  }
}
