package dev.belfry.preference.recipients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.Json;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Provider;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Migrations;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Recipient;
import dev.belfry.preference.TestApp;
import dev.belfry.preference.choices.PreferencesReader;
import dev.belfry.preference.decision.Facts;
import dev.belfry.preference.decision.Rules;
import dev.belfry.preference.mutes.Mute;
import dev.belfry.preference.routing.RouteStage;
import dev.belfry.settings.Settings;
import dev.belfry.stores.Ports;
import dev.belfry.stores.Postgres;
import dev.belfry.stores.Stores;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts the statements that a batch sends to a real PostgreSQL. */
class RoundTripsTest {
  private static final Clock NOON =
      Clock.fixed(Instant.parse("2026-01-15T12:00:00Z"), ZoneOffset.UTC);

  /** Between them they are counted, capped, gathered, watched and held. */
  private static final List<String> EVERY_FEATURE =
      List.of(
          "{'category': 'offer', 'urgency': 'time-sensitive', 'thread': 't', 'sender': {'id': 7}}",
          "{'category': 'orders', 'urgency': 'time-sensitive'}",
          "{'category': 'follow'}",
          "{'category': 'follow'}",
          "{'collapseKey': 'score'}");

  private static Postgres postgres;

  private final List<String> statements = new ArrayList<>();
  private final Database database = new Database(watched(DataSource.class, postgres.dataSource()));

  @BeforeAll
  static void start(@TempDir Path folder) {
    postgres = Stores.in(folder, Ports.free()).postgres();
    postgres.start();
    new Migrations(postgres.dataSource()).migrate(Service.PREFERENCE);
  }

  @AfterAll
  static void stop() {
    postgres.stop();
  }

  @Test
  void aPlainBatchOnlyReads() {
    assertThat(statementsFor("plain", 1000, List.of("{'category': 'chat-message', 'thread': 't'}")))
        .singleElement()
        .asString()
        .startsWith("SELECT");
  }

  @Test
  void aLargeBatchTakesNoMoreStatementsThanASmallOne() {
    database.run(
        sql ->
            sql.update(
                "INSERT INTO preference.preferences VALUES ('app', 'small-0', ?, now()), ('app', 'large-0', ?, now())",
                asleep(),
                asleep()));

    List<String> small = statementsFor("small", 2, EVERY_FEATURE);

    assertThat(String.join(" ", small))
        .contains(
            ".tallies", ".ledger", ".routes", ".digest_events", "DELETE FROM preference.timers");
    assertThat(statementsFor("large", 200, EVERY_FEATURE)).isEqualTo(small);
  }

  @Test
  void aCrowdTakesOneQueryAndFindsWhatEachWouldAlone() {
    database.run(
        sql -> {
          sql.update(
              "INSERT INTO preference.preferences SELECT 'app', 'crowd-' || n, ?, now() FROM generate_series(0, 299, 4) n",
              asleep());
          mute(sql, "app", 3, Mute.Type.THREAD.key("t"), null);
          mute(sql, "app", 5, Mute.Type.SENDER.key("7"), NOON.instant().plusSeconds(1));
          mute(sql, "app", 7, Mute.Type.THREAD.key("7"), null);
          mute(sql, "other", 1, Mute.Type.THREAD.key("t"), null);
          sql.update(
              "UPDATE preference.mutes SET until = ? WHERE app = 'app' AND user_id = 'crowd-9'",
              NOON.instant());
        });
    List<Recipient> crowd =
        IntStream.range(0, 300)
            .mapToObj(n -> recipient("crowd-" + n, "news", "{'thread': 't', 'sender': {'id': 7}}"))
            .toList();
    statements.clear();

    List<StoredChoices.Found> found = choices(crowd);

    assertThat(statements).hasSize(1);
    assertThat(found).filteredOn(StoredChoices.Found::threadMuted).hasSize(99);
    assertThat(found).filteredOn(StoredChoices.Found::senderMuted).hasSize(60);
    assertThat(found).filteredOn(each -> !each.preferences().quietHours().isEmpty()).hasSize(75);
    assertThat(found.subList(0, 150)).isEqualTo(choices(crowd.subList(0, 150)));
  }

  private List<StoredChoices.Found> choices(List<Recipient> batch) {
    return database.call(sql -> StoredChoices.of(sql, batch, NOON.instant()));
  }

  private static void mute(Sql sql, String app, int every, UUID key, Instant until) {
    sql.update(
        "INSERT INTO preference.mutes SELECT ?, 'crowd-' || n, ?, '', '', ?::timestamptz, now() FROM generate_series(0, 299, ?) n",
        app,
        key,
        until,
        every);
  }

  private List<String> statementsFor(String prefix, int users, List<String> requests) {
    List<Recipient> batch = new ArrayList<>();
    for (int user = 0; user < users; user++) {
      for (String request : requests) {
        batch.add(recipient(prefix + "-" + user, "n" + batch.size(), request));
      }
    }
    Settings settings = TestApp.INSTALLATION;
    statements.clear();
    database.runInTransaction(
        sql -> {
          List<Facts> facts = new FactFinder(settings).find(sql, batch, NOON.instant());
          Decisions.make(sql, facts, new Rules(Duration.ZERO), NOON)
              .save(
                  sql,
                  new RouteStage(database, settings, NOON, null),
                  new Publisher(
                      channel -> fail("Nothing is published"),
                      settings,
                      new SimpleMeterRegistry(),
                      Clock.systemUTC()));
        });
    return List.copyOf(statements);
  }

  private static String asleep() {
    String hours = "{'timeZone': 'UTC', 'quietHours': [{'from': '11:00', 'to': '13:00'}]}";
    return new String(Json.write(PreferencesReader.read(TestApp.json(hours))), UTF_8);
  }

  private static Recipient recipient(String user, String id, String fields) {
    ObjectNode request =
        TestApp.json("{'to': {'users': ['ann']}, 'body': 'Hi'}").setAll(TestApp.json(fields));
    Message message =
        new Message(
            "app",
            id,
            NotificationReader.read(request),
            Lane.BULK,
            NOON.instant(),
            NOON.instant(),
            null,
            null);
    List<Device> devices =
        List.of(
            Device.of("phone", Address.of(Provider.APNS, "a")),
            Device.of("number", Address.of(Provider.SMS, "b")));
    return new Recipient(message, user, devices, null, false, null);
  }

  /** Passes every call on, and notes each statement on the connections that it hands out. */
  private <T> T watched(Class<T> type, T real) {
    return type.cast(
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              if (method.getName().equals("prepareStatement")) {
                statements.add((String) arguments[0]);
              }
              Object result = method.invoke(real, arguments);
              return method.getName().equals("getConnection")
                  ? watched(Connection.class, (Connection) result)
                  : result;
            }));
  }
}
