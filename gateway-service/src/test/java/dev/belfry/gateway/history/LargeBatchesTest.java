package dev.belfry.gateway.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.gateway.intake.AcceptedRequest;
import dev.belfry.gateway.intake.NotificationKey;
import dev.belfry.gateway.intake.RequestStore;
import dev.belfry.gateway.intake.RequestSummary;
import dev.belfry.gateway.intake.Requests;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Migrations;
import dev.belfry.stores.Ports;
import dev.belfry.stores.Postgres;
import dev.belfry.stores.Stores;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Many rows are written in another way than a few, and must come out the same. */
class LargeBatchesTest {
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

  @Test
  void aRepeatInALargeBatchOfRequestsIsFoundAndTheRestAreStored() {
    RequestStore store = new RequestStore(Clock.systemUTC());
    List<Requests.Candidate> first = requests(0, 1);
    List<Requests.Candidate> second = requests(299, 2);
    AcceptedRequest original = first.get(299).request();

    database.run(
        sql -> {
          assertThat(store.store(sql, first)).isEmpty();
          assertThat(store.store(sql, second)).containsOnly(Map.entry(original.key(), original));

          List<AcceptedRequest> expected =
              Stream.concat(first.stream(), second.stream().skip(1))
                  .map(Requests.Candidate::request)
                  .toList();
          assertThat(
                  Requests.find(sql, expected.stream().map(AcceptedRequest::key).toList()).values())
              .containsExactlyInAnyOrderElementsOf(expected);
          assertThat(
                  Stream.of("user-1", "user-3")
                      .map(user -> Requests.mayConcern(sql, first.get(1).request().key(), user)))
              .containsExactly(true, false);
        });
  }

  private static List<Requests.Candidate> requests(int from, long source) {
    List<Requests.Candidate> requests = new ArrayList<>();
    for (int n = from; n < from + 300; n++) {
      boolean listed = n % 2 == 1;
      RequestSummary summary =
          new RequestSummary(
              NOON,
              NOON.plusMillis(n),
              Kind.ALERT,
              listed ? "chät" : null,
              listed ? null : "welcome@1",
              listed ? "users" : "topic",
              listed ? 1 : null);
      requests.add(
          new Requests.Candidate(
              new AcceptedRequest(new NotificationKey("app", "n" + n), -source, summary),
              listed ? Audience.of("user-" + n) : new Audience.Topic("news")));
    }
    return requests;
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
