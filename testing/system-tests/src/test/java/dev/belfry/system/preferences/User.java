package dev.belfry.system.preferences;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.journal.Received;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A new user with an iPhone, by default in the app {@code preferences}. */
record User(Belfry belfry, AppClient app, String id, Phone phone) {

  static User of(Belfry belfry) {
    return of(belfry, "preferences");
  }

  static User of(Belfry belfry, String appName) {
    AppClient app = belfry.app(appName);
    String id = Names.unique("did:plc/ü");
    return new User(belfry, app, id, app.register(id, Provider.APNS, "{'timeZone': 'UTC'}"));
  }

  /** A window that began an hour ago and ends at {@code end}, for a user in {@code zone}. */
  static String quietUntil(Instant end, ZoneId zone, String action) {
    LocalTime from = LocalTime.now(zone).minusHours(1).truncatedTo(ChronoUnit.SECONDS);
    return "{'quietHours': [{'from': '%s', 'to': '%s', 'action': '%s'}]}"
        .formatted(from, LocalTime.ofInstant(end, zone), action);
  }

  static Instant inSeconds(long seconds) {
    return Instant.now().plusSeconds(seconds).truncatedTo(ChronoUnit.SECONDS);
  }

  String path() {
    return "/v1/preferences/" + Api.encode(id);
  }

  JsonNode choose(String patch) {
    return app.patch(path(), patch).expect(200);
  }

  /** Starts quiet hours that outlast any test, and returns their end. */
  Instant goQuiet(String action) {
    Instant end = inSeconds(7200);
    choose(quietUntil(end, ZoneOffset.UTC, action));
    return end;
  }

  void endQuiet() {
    choose("{'quietHours': null}");
  }

  ObjectNode notification(String fields) {
    ObjectNode notification = Documents.json("{'body': 'Hi'}").setAll(Documents.json(fields));
    notification.putObject("to").putArray("users").add(id);
    return notification;
  }

  String send(String fields) {
    return app.send(notification(fields));
  }

  /** Sends a notification, and waits until its history has that status. */
  String send(String fields, Status status) {
    String sent = send(fields);
    app.awaitOutcome(sent, status);
    return sent;
  }

  /** Sends a notification, and returns the reason and detail with which it is suppressed. */
  String whyNot(String fields) {
    return reason(app.awaitOutcome(send(fields), Status.SUPPRESSED));
  }

  /** Cancels, and waits until it is known: commands keep their order, so a later one shows that. */
  void cancel(String notification) {
    String later =
        send(
            "{'sendAtLocal': '%s'}".formatted(LocalDateTime.now(ZoneOffset.UTC).plusDays(1)),
            Status.SCHEDULED);
    app.delete("/v1/notifications/" + notification).expect(202);
    app.delete("/v1/notifications/" + later).expect(202);
    app.awaitOutcome(later, Status.CANCELLED);
  }

  static String reason(JsonNode outcome) {
    return (outcome.path("reason").asText() + " " + outcome.path("detail").asText()).strip();
  }

  /** Sends one more push that no rule stops, and returns the bodies of all the phone's others. */
  List<String> bodiesSoFar() {
    String marker = Names.unique("marker");
    send(
        "{'category': 'security', 'urgency': 'critical', 'body': '%s'}".formatted(marker),
        Status.ACCEPTED);
    return phone.pushes().stream()
        .map(User::body)
        .filter(body -> !body.startsWith("marker"))
        .toList();
  }

  static String body(Received push) {
    return push.json().at("/aps/alert/body").asText();
  }

  static int badge(Received push) {
    return push.json().at("/aps/badge").asInt(-1);
  }

  int badge() {
    return app.get(path() + "/badge").expect(200).path("count").asInt();
  }

  /** Stands in for the passing of an hour: the user's timers of one kind fall due now. */
  void skipTo(String timerKind) {
    assertThat(
            count(
                "WITH due AS (UPDATE preference.timers SET due_at = now() WHERE user_id = ? AND kind = '"
                    + timerKind
                    + "' RETURNING 1) SELECT count(*) FROM due"))
        .isPositive();
  }

  int rowsIn(String table) {
    return count("SELECT count(*) FROM preference." + table + " WHERE user_id = ?");
  }

  private int count(String query) {
    try (Connection database = belfry.database();
        PreparedStatement statement = database.prepareStatement(query)) {
      statement.setString(1, id);
      try (ResultSet row = statement.executeQuery()) {
        assertThat(row.next()).isTrue();
        return row.getInt(1);
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Starts all the calls together, and returns their results in order. */
  static <T> List<T> inParallel(int count, IntFunction<T> call) {
    ExecutorService threads = Executors.newFixedThreadPool(Math.min(count, 10));
    try {
      List<CompletableFuture<T>> calls =
          IntStream.range(0, count)
              .mapToObj(each -> CompletableFuture.supplyAsync(() -> call.apply(each), threads))
              .toList();
      return calls.stream().map(CompletableFuture::join).toList();
    } finally {
      threads.shutdownNow();
    }
  }
}
