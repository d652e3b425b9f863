package dev.belfry.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.expo.Expo;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.system.webhooks.Backend;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;

/** What waits in the release's tables. Today's build must finish it, once and not early. */
final class Waits {
  /** Real time passes, since a row whose time was moved is not what the release stored. */
  static final Duration LEAD = Duration.ofSeconds(60);

  private final Estate estate;
  private final AppClient app;
  private final List<String> unfinished = new ArrayList<>();

  Waits(Estate estate) {
    this.estate = estate;
    this.app = estate.app;
  }

  void store() {
    cancellable();
    collapsible();
    backlog();
    receipt();
    webhookCall();
    // These fall due by themselves, so they come last.
    broadcast();
    digest();
    escalation();
    timed("a schedule", Status.SCHEDULED, (phone, due) -> "{'sendAt': '%s'}".formatted(due));
    timed(
        "a local send time",
        Status.SCHEDULED,
        (phone, due) ->
            "{'sendAtLocal': '%s'}".formatted(LocalDateTime.ofInstant(due, ZoneOffset.UTC)));
    timed(
        "a hold",
        Status.HELD,
        (phone, due) -> {
          estate.quietUntil(phone, due);
          return "{}";
        });
    timed(
        "a retry",
        Status.RETRYING,
        (phone, due) -> {
          refuseFor(phone, LEAD);
          return "{}";
        });
  }

  /** Fails if the release has sent what it was meant to leave, which would prove nothing. */
  void assertUnfinished() {
    assertThat(unfinished)
        .allSatisfy(
            token ->
                assertThat(estate.belfry.simulator().journal().accepted(token))
                    .as("sent before the upgrade")
                    .isEmpty());
  }

  private void timed(String what, Status waiting, BiFunction<Phone, Instant, String> fields) {
    Phone phone = android(Names.unique("waiting"));
    Instant due = Instant.now().plus(LEAD).truncatedTo(ChronoUnit.SECONDS);
    String id = estate.send(phone, fields.apply(phone, due), waiting);
    unfinished.add(phone.token());
    whenDue(what, () -> assertThat(estate.awaitOnce(phone, id).at()).isAfterOrEqualTo(due));
  }

  /** Unlike APNs, FCM can say when to try again. */
  private Phone android(String user) {
    return app.register(user, Provider.FCM, "{'timeZone': 'UTC'}");
  }

  private void refuseFor(Phone android, Duration wait) {
    estate
        .belfry
        .simulator()
        .fcm()
        .forToken(android.token())
        .next(Fault.status(503, "UNAVAILABLE").retryAfter(wait));
  }

  private void whenDue(String what, Executable check) {
    Instant due = Instant.now().plus(LEAD);
    estate.afterwards(
        what,
        () -> {
          Waiting.patiently().atMost(LEAD.multipliedBy(2)).until(() -> Instant.now().isAfter(due));
          check.execute();
        });
  }

  private void cancellable() {
    Phone phone = android("cancelling");
    Instant later = Instant.now().plus(Duration.ofHours(2));
    refuseFor(phone, Duration.ofMinutes(30));
    String retried = estate.send(phone, "{}", Status.RETRYING);
    estate.quietUntil(phone, later);
    List<String> ids =
        List.of(
            retried,
            estate.send(phone, "{}", Status.HELD),
            estate.send(phone, "{'sendAt': '%s'}".formatted(later), Status.SCHEDULED));
    Runnable same = estate.sameAnswers("/v1/notifications?user=cancelling");
    estate.afterwards(
        "cancelling a retry, a hold and a schedule",
        () -> {
          same.run();
          ids.forEach(id -> app.delete("/v1/notifications/" + id).expect(202));
          ids.forEach(id -> estate.awaitCounts(id, "{'cancelled': 1}"));
          assertThat(phone.pushes()).isEmpty();
        });
  }

  private void collapsible() {
    Phone phone = estate.iphone("sleeper");
    estate.quietUntil(phone, Instant.now().plus(Duration.ofHours(2)));
    String kept = estate.send(phone, "{}", Status.HELD);
    String replaced = estate.send(phone, "{'collapseKey': 'score'}", Status.HELD);
    estate.afterwards(
        "replacing one hold, and releasing another",
        () -> {
          String latest = estate.send(phone, "{'collapseKey': 'score'}", Status.HELD);
          estate.awaitCounts(replaced, "{'suppressed': 1}");
          app.patch("/v1/preferences/sleeper", "{'quietHours': null}").expect(200);
          estate.awaitOnce(phone, kept);
          estate.awaitOnce(phone, latest);
          assertThat(phone.pushes()).hasSize(2);
        });
  }

  private void backlog() {
    AppClient paused = estate.belfry.app("paused");
    List<Phone> phones =
        IntStream.range(0, 10)
            .mapToObj(number -> paused.register("user-" + number, Provider.FCM))
            .toList();
    estate.belfry.simulator().app("paused").revoke(Credential.FCM);
    String id =
        paused.send(
            Map.of("to", Map.of("users", phones.stream().map(Phone::user).toList()), "body", "Hi"));
    paused.awaitCount(id, Status.RETRYING, phones.size());
    phones.forEach(phone -> unfinished.add(phone.token()));
    estate.afterwards(
        "a paused credential's backlog",
        () -> {
          estate.belfry.simulator().app("paused").restore(Credential.FCM);
          paused.awaitCount(id, Status.ACCEPTED, phones.size());
          assertThat(phones).allSatisfy(phone -> assertThat(phone.pushes()).hasSize(1));
        });
  }

  private void receipt() {
    Expo expo = estate.belfry.simulator().expo();
    Phone phone = app.register("ticketed", Provider.EXPO);
    Rule withheld = expo.receipts().forToken(phone.token()).always(Fault.omit());
    String id = estate.send(phone, "{}", Status.ACCEPTED);
    estate.afterwards(
        "an Expo ticket",
        () -> {
          expo.receipts().forToken(phone.token()).always(Fault.error("DeviceNotRegistered"));
          withheld.close();
          estate.awaitCounts(id, "{'failed': 1}");
        });
  }

  private void webhookCall() {
    String id = estate.belfry.app("hooked").send(Estate.to("nobody", "{}"));
    Waiting.patiently()
        .until(() -> estate.belfry.metric("belfry_webhook_calls_total", "result=\"retried\"") > 0);
    estate.afterwards(
        "a webhook call",
        () -> {
          try (Backend backend = new Backend(estate.belfry.port("webhook"))) {
            assertThat(backend.await("/all", id, 1).get(0).json().at("/data/reason").asText())
                .isEqualTo("no-device");
          }
        });
  }

  /** Expanding is too quick to catch, so a trigger puts off the second page. */
  private void broadcast() {
    List<String> members = IntStream.range(100, 400).mapToObj(number -> "crowd-" + number).toList();
    app.post("/v1/topics/crowd/members", Map.of("add", members)).expect(204);
    Phone first = estate.iphone(members.get(0));
    Phone last = estate.iphone(members.get(members.size() - 1));
    estate.execute(
        """
    CREATE FUNCTION put_off() RETURNS trigger LANGUAGE plpgsql
      AS $$ BEGIN NEW.due_at = now() + interval '%d s'; RETURN NEW; END $$;
    CREATE TRIGGER put_off BEFORE INSERT ON token.timers FOR EACH ROW
      WHEN (strpos(NEW.payload, 'crowd-') > 0) EXECUTE FUNCTION put_off()"""
            .formatted(LEAD.toSeconds()));
    // A long text makes the pages short.
    String id = app.send(Map.of("to", Map.of("topic", "crowd"), "body", "news ".repeat(4000)));
    app.awaitOutcome(id, Status.ACCEPTED);
    estate.execute("DROP FUNCTION put_off CASCADE");
    unfinished.add(last.token());
    whenDue(
        "a broadcast under way",
        () -> {
          estate.awaitCounts(id, "{'accepted': 2, 'suppressed': %d}".formatted(members.size() - 2));
          assertThat(List.of(first, last))
              .allSatisfy(phone -> assertThat(phone.pushes()).hasSize(1));
        });
  }

  private void digest() {
    Phone phone = estate.iphone("followed");
    String follow = "{'category': 'follow', 'sender': {'id': '%1$s', 'name': '%1$s'}}";
    estate.send(phone, follow.formatted("Ann"), Status.ACCEPTED);
    estate.send(phone, follow.formatted("Bob"), Status.SUPPRESSED);
    estate.send(phone, follow.formatted("Sam"), Status.SUPPRESSED);
    whenDue(
        "a digest",
        () -> assertThat(phone.awaitPushes(2).get(1).body()).contains("Sam and 2 others"));
  }

  private void escalation() {
    Phone phone = estate.iphone("escalated");
    Phone sms = app.register(phone.user(), Provider.SMS);
    Instant due = Instant.now().plus(LEAD);
    String id =
        estate.send(
            phone,
            "{'route': {'mode': 'first', 'channels': ['push', 'sms'], 'escalateAfter': %d}}"
                .formatted(LEAD.toSeconds()),
            Status.ACCEPTED);
    unfinished.add(sms.token());
    whenDue(
        "a route that awaits a report",
        () -> {
          estate.awaitCounts(id, "{'accepted': 2}");
          assertThat(sms.pushes())
              .singleElement()
              .satisfies(text -> assertThat(text.at()).isAfter(due.minusMillis(1)));
        });
  }
}
