package dev.belfry.dispatch.engine;

import dev.belfry.contract.pipeline.Lane;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.kit.Service;
import dev.belfry.kit.Wiring;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.TimerHandler;
import dev.belfry.kit.timers.Timers;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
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
  private static final Duration KAFKA_PATIENCE = Duration.ofSeconds(70);
  private static final Instant ANY_TIME = Instant.parse("9999-01-01T00:00:00Z");
  private static final int MOST_PER_FETCH = 4000;
  private static final int MOST_COUNTED = 100_000;

  private final Timers timers = new Timers(Service.DISPATCH);
  private final Lines lines;
  private final Workshop shop;

  Backlogs(Lines lines, Workshop shop) {
    this.lines = lines;
    this.shop = shop;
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
    for (Line line : lines.all()) {
      String kind = kind(line.credential(), lane);
      if (kinds.remove(kind)) {
        release(kind, Math.min(MOST_PER_FETCH, line.wanted(lane, INTERVAL)));
      }
    }
    // No credential here serves these. They end when they fall due, unless another replica has one.
    kinds.forEach(kind -> release(kind, 0));
    return false;
  }

  private void release(String kind, int wanted) {
    shop.database()
        .runInTransaction(
            sql -> {
              List<Timer> taken =
                  new ArrayList<>(timers.claim(sql, kind, shop.clock().instant(), MOST_PER_FETCH));
              if (taken.size() < wanted) {
                taken.addAll(timers.claim(sql, kind, ANY_TIME, wanted - taken.size()));
              }
              Outbox outbox = shop.publisher().outbox();
              TimerHandler.RELEASE.handle(sql, taken, outbox);
              outbox.await(KAFKA_PATIENCE);
            });
  }

  private boolean count() {
    Set<String> kinds = kindsInUse();
    for (Line line : lines.all()) {
      line.backlogIs(
          Stream.of(Lane.values())
              .map(lane -> kind(line.credential(), lane))
              .filter(kinds::contains)
              .mapToLong(this::size)
              .sum());
    }
    return false;
  }

  private long size(String kind) {
    String query =
        "SELECT count(*) FROM (SELECT FROM dispatch.timers WHERE kind = ? LIMIT ?) AS few";
    return shop.database()
        .call(sql -> sql.query(query, row -> row.getLong(1), kind, MOST_COUNTED).get(0));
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
    return new HashSet<>(shop.database().call(sql -> sql.query(query, row -> row.getString(1))));
  }
}
