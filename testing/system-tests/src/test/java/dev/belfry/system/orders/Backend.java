package dev.belfry.system.orders;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.Audience;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.system.orders.Operation.Send;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Carries out one sequence's operations, with users, tokens and a topic of its own. */
final class Backend {
  private final Belfry belfry;
  private final AppClient app;
  private final Commands commands;
  private final String name = Names.unique("order");
  private final List<String> tokens;
  private final Map<Integer, Rule> faults = new HashMap<>();

  Backend(Belfry belfry, Commands commands) {
    this.belfry = belfry;
    this.app = belfry.app("orders");
    this.commands = commands;
    this.tokens =
        Stream.generate(belfry.simulator().apns()::newToken).limit(Generator.TOKENS).toList();
  }

  /**
   * Returns once Belfry has taken it, and for a withdrawal once every service knows.
   *
   * @param sendAt for a scheduled notification
   */
  void perform(Operation operation, Instant sendAt) {
    if (operation instanceof Send send) {
      send(send, sendAt);
    } else if (operation instanceof Operation.Cancel cancel) {
      withdraw("/v1/notifications/" + id(cancel.send()));
    } else if (operation instanceof Operation.Erase erase) {
      withdraw("/v1/users/" + user(erase.user()));
    } else if (operation instanceof Operation.Register register) {
      app.post("/v1/devices", device(register.user(), register.token())).expect(200, 201);
      app.put("/v1/topics/" + name + "/members/" + user(register.user())).expect(204);
    } else if (operation instanceof Operation.SignOut out) {
      app.post("/v1/devices/unregister", device(out.user(), out.token())).expect(204);
    } else if (operation instanceof Operation.Quiet quiet) {
      app.patch("/v1/preferences/" + user(quiet.user()), quietHours(quiet.on())).expect(200);
    } else if (operation instanceof Operation.Busy busy && busy.on()) {
      faults.put(
          busy.token(),
          belfry
              .simulator()
              .apns()
              .forToken(tokens.get(busy.token()))
              .always(Fault.status(429, "TooManyRequests")));
    } else if (operation instanceof Operation.Busy busy) {
      faults.remove(busy.token()).close();
    }
  }

  List<JsonNode> history(Send send) {
    return app.events(id(send));
  }

  /** What has reached a token. Each push's body is its notification's number. */
  List<Received> pushes(int token) {
    return belfry.simulator().journal().accepted(tokens.get(token));
  }

  /** Belfry's times count milliseconds, so two operations within one would have no order. */
  static void awaitTime(Instant time) {
    Waiting.patiently()
        .pollInterval(Duration.ofMillis(2))
        .until(() -> Instant.now().isAfter(time.plusMillis(1)));
  }

  private void send(Send send, Instant sendAt) {
    if (send.afterCancelling()) {
      app.delete("/v1/notifications/" + id(send)).expect(202);
      awaitTime(Instant.now());
    }
    Audience to =
        switch (send.by()) {
          case USER -> Audience.of(user(send.target()));
          case TOKEN ->
              new Audience.Devices(List.of(Address.of(Provider.APNS, tokens.get(send.target()))));
          case TOPIC -> new Audience.Topic(name);
        };
    app.send(
        Notification.builder()
            .id(id(send))
            .to(to)
            .body(Integer.toString(send.id()))
            .sendAt(sendAt)
            .collapseKey(send.collapsing() ? "score" : null)
            .build());
  }

  private void withdraw(String path) {
    app.delete(path).expect(202);
    commands.awaitCarriedOut();
    // A push that was already on the wire cannot be called back.
    Waiting.patiently()
        .until(
            () ->
                app.items("/v1/providers").stream()
                    .allMatch(each -> each.path("inFlight").asInt() == 0));
  }

  private static String quietHours(boolean on) {
    LocalTime now = LocalTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.MINUTES);
    return on
        ? "{'timeZone': 'UTC', 'quietHours': [{'from': '%s', 'to': '%s'}]}"
            .formatted(now.minusHours(1), now.plusHours(2))
        : "{'quietHours': null}";
  }

  private Map<String, String> device(int user, int token) {
    return Map.of("user", user(user), "provider", "apns", "token", tokens.get(token));
  }

  private String user(int number) {
    return name + "-user-" + number;
  }

  private String id(Send send) {
    return name + "-" + send.id();
  }
}
