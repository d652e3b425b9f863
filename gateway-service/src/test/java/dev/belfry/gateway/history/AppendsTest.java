package dev.belfry.gateway.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.kit.Service;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Migrations;
import dev.belfry.stores.Ports;
import dev.belfry.stores.Postgres;
import dev.belfry.stores.Stores;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broadcast's rows are written in another way than a few, and must come out the same. */
class AppendsTest {
  private static final Instant NOON = Instant.parse("2026-01-15T12:00:00.123Z");

  private static Postgres postgres;
  private static Database database;

  private final Appends appends = new Appends(Duration.ofDays(7));

  @BeforeAll
  static void start(@TempDir Path folder) {
    postgres = Stores.in(folder, Ports.free()).postgres();
    postgres.start();
    new Migrations(postgres.dataSource()).migrate(Service.GATEWAY);
    database = new Database(postgres.dataSource());
  }

  @AfterAll
  static void stop() {
    postgres.stop();
  }

  @Test
  void aCrowdIsFiledAsItsMembersAreOneByOne() {
    List<Integer> crowdNews = new ArrayList<>();
    List<Integer> singlesNews = new ArrayList<>();
    // All new, then half of them further on and half new, then only copies.
    for (int[] round : new int[][] {{0, 0}, {150, 1}, {150, 1}}) {
      crowdNews.add(file(outcomes("crowd", round[0], round[1]), 300));
      singlesNews.add(file(outcomes("singles", round[0], round[1]), 50));
    }

    assertThat(crowdNews).containsExactly(300, 300, 0).isEqualTo(singlesNews);
    assertThat(rows("crowd")).hasSize(450).isEqualTo(rows("singles"));
  }

  private int file(List<Outcome> outcomes, int atOnce) {
    int news = 0;
    for (int from = 0; from < outcomes.size(); from += atOnce) {
      List<Outcome> batch = outcomes.subList(from, from + atOnce);
      for (Appends.Change change : database.callInTransaction(sql -> appends.append(sql, batch))) {
        news += change.after().newSince(change.before()).size();
      }
    }
    return news;
  }

  /** Every tenth has no user, and the others' names hold what a text format would escape. */
  private static List<Outcome> outcomes(String id, int first, int step) {
    return IntStream.range(first, first + 300)
        .mapToObj(
            n ->
                new Outcome(
                    "app",
                    id,
                    n % 10 == 0 ? null : "ü\\N,\"{🔔}' " + n,
                    "device-" + n,
                    Provider.APNS,
                    step == 0 ? Status.RETRYING : Status.ACCEPTED,
                    null,
                    null,
                    NOON.plusSeconds(step * 86_400L).plusMillis(n),
                    null))
        .toList();
  }

  private static List<String> rows(String id) {
    return database.call(
        sql ->
            sql.query(
                """
                SELECT (app, recipient, user_id, first_at, kept_from, events)::text
                FROM gateway.history WHERE notification_id = ? ORDER BY recipient
                """,
                row -> row.getString(1),
                id));
  }
}
