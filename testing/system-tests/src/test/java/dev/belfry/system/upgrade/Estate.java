package dev.belfry.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Target;
import dev.belfry.system.fixture.Compatibility;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Standalone;
import dev.belfry.testbed.Waiting;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.function.Executable;

/** The instance that changes hands, and the checks that the release leaves for today's build. */
final class Estate {
  final Standalone belfry;
  final AppClient app;
  private final List<DynamicTest> checks = new ArrayList<>();

  Estate(Standalone belfry) {
    this.belfry = belfry;
    this.app = belfry.app("shop");
  }

  /** Checks run side by side after the upgrade, so each has users of its own. */
  void afterwards(String what, Executable check) {
    checks.add(DynamicTest.dynamicTest(what, check));
  }

  List<DynamicTest> checks() {
    return List.copyOf(checks);
  }

  /** Reads the paths now. Today's build must say all the same, and may say more. */
  Runnable sameAnswers(String... paths) {
    Map<String, JsonNode> before = new TreeMap<>();
    for (String path : paths) {
      JsonNode answer = app.get(path).expect(200);
      assertThat(answer.has("items") ? answer.path("items") : answer).as(path).isNotEmpty();
      before.put(path, answer);
    }
    return () ->
        before.forEach(
            (path, answer) -> Compatibility.assertKeeps(path, app.get(path).expect(200), answer));
  }

  Phone iphone(String user) {
    return app.register(user, Provider.APNS, "{'timeZone': 'UTC'}");
  }

  Target requestsFor(Phone iphone) {
    return belfry.simulator().apns().forToken(iphone.token());
  }

  static ObjectNode to(String user, String fields) {
    ObjectNode request = Documents.json("{'body': 'Grüße 😀'}").setAll(Documents.json(fields));
    request.putObject("to").putArray("users").add(user);
    return request;
  }

  /** Sends, and returns the id once the history has that status. */
  String send(Phone phone, String fields, Status status) {
    String id = app.send(to(phone.user(), fields));
    app.awaitOutcome(id, status);
    return id;
  }

  String whyNot(Phone phone, String fields) {
    return app.awaitOutcome(app.send(to(phone.user(), fields)), Status.SUPPRESSED)
        .path("reason")
        .asText();
  }

  /** The notification's one push, once the history has nothing else left to say of it. */
  Received awaitOnce(Phone phone, String id) {
    awaitCounts(id, "{'accepted': 1}");
    List<Received> pushes =
        phone.pushes().stream().filter(push -> push.body().contains(id)).toList();
    assertThat(pushes).hasSize(1);
    assertThat(pushes.get(0).json().toString()).contains("Grüße 😀");
    return pushes.get(0);
  }

  void awaitCounts(String id, String counts) {
    Waiting.patiently()
        .untilAsserted(
            () ->
                assertThat(app.history(id).path("counts"))
                    .as(id)
                    .isEqualTo(Documents.json(counts)));
  }

  /** Quiet hours that began an hour ago. */
  void quietUntil(Phone phone, Instant end) {
    app.patch(
            "/v1/preferences/" + phone.user(),
            "{'quietHours': [{'from': '%s', 'to': '%s'}]}"
                .formatted(
                    LocalTime.now(ZoneOffset.UTC).minusHours(1).withNano(0),
                    LocalTime.ofInstant(end, ZoneOffset.UTC).withNano(0)))
        .expect(200);
  }

  /** Only for the release's tables, whose shape is fixed for good. */
  void execute(String statements) {
    try (Connection database = belfry.database();
        Statement statement = database.createStatement()) {
      statement.execute(statements);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
