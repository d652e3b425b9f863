package dev.belfry.benchmarks.drill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.benchmarks.drill.Debts.Owed;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.simulator.Simulator;
import dev.belfry.simulator.script.Fault;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Replica;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a careless app and its users do. Whatever cannot be delivered has a short ttl, so that it
 * ends.
 */
final class Misdeeds implements AutoCloseable {
  private static final String HELLO = "'body':'Hello'";
  private static final String BRIEF = HELLO + ",'ttl':15";
  private static final int FLOOD = 1000;
  private static final int CROWD = 100;
  private static final int MADE_UP_TOKENS = 30;
  private static final int FAILING_ENDPOINTS = 25;
  private static final int HALF_SENT_BODIES = 110;
  private static final int ROOM_MESSAGES = 100;
  private static final Owed DELIVERY = new Owed(1, Status.ACCEPTED);

  record Misdeed(String name, Runnable act) {}

  private final Fleet fleet;
  private final AppClient app;
  private final Debts debts;
  private final List<String> madeUp;
  private final Queue<Socket> halfSent = new ConcurrentLinkedQueue<>();

  Misdeeds(Fleet fleet, Debts debts) {
    this.fleet = fleet;
    this.app = fleet.app(Rogue.APP);
    this.debts = debts;
    Simulator simulator = fleet.simulator();
    madeUp = Stream.generate(() -> simulator.apns().newToken()).limit(MADE_UP_TOKENS).toList();
    madeUp.forEach(
        token -> simulator.apns().forToken(token).always(Fault.status(400, "BadDeviceToken")));
    simulator
        .apns()
        .forToken(app.register("misplaced", Provider.APNS).token())
        .always(Fault.status(400, "TopicDisallowed"));
    simulator
        .apns()
        .forToken(app.register("misplaced", Provider.APNS).token())
        .always(Fault.status(403, "Forbidden"));
    for (int at = 0; at < FAILING_ENDPOINTS; at++) {
      simulator
          .webPush()
          .forToken(app.register("unreachable", Provider.WEB_PUSH).token())
          .always(Fault.status(503).retryAfter(Duration.ofMinutes(5)));
    }
    Stream.of("bystander", "target").forEach(user -> app.register(user, Provider.APNS));
    IntStream.range(0, 10).forEach(number -> app.register("u" + number, Provider.APNS));
    app.put("/v1/topics/room/members/target").expect(200, 201, 204);
    String longName = "k".repeat(10_000);
    Map.of(
            "wide",
            "{{a}}".repeat(128),
            "named",
            "x{{#%1$s}}{{/%1$s}}".formatted(longName),
            "commented",
            "x{{#list}}" + "{{!}}".repeat(50_000) + "{{/list}}",
            "dotted",
            "{{..}}")
        .forEach(
            (name, body) ->
                app.put("/v1/templates/" + name, Map.of("body", body)).expect(200, 201, 400));
  }

  List<Misdeed> all() {
    return List.of(
        new Misdeed(
            "an oversized record",
            () -> debts.publish("oversized", toCrowd(330_000) + HELLO, Owed.AN_END)),
        new Misdeed("odd numbers", this::oddNumbers),
        new Misdeed("expensive templates", this::templates),
        new Misdeed(
            "a flood",
            () ->
                IntStream.range(0, FLOOD)
                    .forEach(
                        at -> debts.publish("flood", to("u" + at % CROWD) + HELLO, Owed.AN_END))),
        new Misdeed("made-up tokens", this::madeUpTokens),
        new Misdeed(
            "refused topics", () -> debts.post("refused", to("misplaced") + BRIEF, Owed.AN_END)),
        new Misdeed(
            "failing endpoints",
            () -> debts.post("failing", to("unreachable") + BRIEF, Owed.AN_END)),
        new Misdeed(
            "a push to a user who did none of this",
            () -> debts.post("bystander", to("bystander") + HELLO, DELIVERY)),
        new Misdeed(
            "a large body for many",
            () ->
                debts.publish(
                    "large",
                    toCrowd(CROWD) + "'body':'" + "word ".repeat(100_000) + "'",
                    Owed.AN_END)),
        new Misdeed("half-sent bodies", this::halfSentBodies),
        new Misdeed(
            "a topic of one",
            () ->
                IntStream.range(0, ROOM_MESSAGES)
                    .forEach(
                        at -> debts.publish("room", "'to':{'topic':'room'}," + HELLO, DELIVERY))),
        new Misdeed("a cancellation", this::cancellation),
        new Misdeed("erasures", this::erasures));
  }

  /** Hangs up on the half-sent bodies. */
  @Override
  public void close() {
    for (Socket socket = halfSent.poll(); socket != null; socket = halfSent.poll()) {
      try {
        socket.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void oddNumbers() {
    for (String number : List.of("10e2147483647", "9".repeat(998) + "e1", "1e-2147483647")) {
      String fields = to("target") + HELLO + ",'data':{'n':" + number + "}";
      debts.publish("number", fields, Owed.AN_END);
      debts.post("number", fields, Owed.AN_END);
      String device =
          "{\"user\":\"odd\",\"provider\":\"apns\",\"token\":\"%s\",\"attributes\":{\"n\":%s}}";
      app.post("/v1/devices", device.formatted("ab".repeat(32), number).getBytes(UTF_8))
          .expect(200, 201, 400);
    }
  }

  private void templates() {
    String zeros = "[" + "0,".repeat(90_000) + "0]";
    debts.post(
        "wide",
        to("target")
            + "'template':'wide','variables':{'a':'%s'},'data':{'d':'%s'}"
                .formatted("😀".repeat(1000), "😀".repeat(60_000)),
        Owed.AN_END);
    debts.publish(
        "named",
        to("target")
            + "'template':'named','variables':{'%s':%s}".formatted("k".repeat(10_000), zeros),
        Owed.AN_END);
    debts.publish(
        "commented",
        to("target") + "'template':'commented','variables':{'list':%s}".formatted(zeros),
        Owed.AN_END);
    debts.publish("dotted", to("target") + "'template':'dotted'", Owed.AN_END);
  }

  private void madeUpTokens() {
    Api forger = app.asUser("forger");
    madeUp.forEach(
        token ->
            forger
                .post("/v1/devices", Map.of("provider", "apns", "token", token))
                .expect(200, 201, 429));
    debts.post("made-up", to("forger") + BRIEF, Owed.AN_END);
    debts.post("made-up", to("forger") + BRIEF, Owed.AN_END);
  }

  /** They stay open until the next turn, at each replica of the token service. */
  private void halfSentBodies() {
    close();
    String token =
        app.userToken(
            Map.of(
                "sub", "dawdler", "exp", Instant.now().plus(Duration.ofHours(1)).getEpochSecond()));
    byte[] half =
        String.join(
                "\r\n",
                "POST /v1/devices HTTP/1.1",
                "Host: 127.0.0.1",
                "Authorization: Bearer " + token,
                "Belfry-App: " + Rogue.APP,
                "Content-Type: application/json",
                "Content-Length: 200",
                "",
                "{")
            .getBytes(UTF_8);
    try {
      for (Replica replica : fleet.replicas(Service.TOKEN)) {
        for (int at = 0; at < HALF_SENT_BODIES; at++) {
          Socket socket =
              new Socket(InetAddress.getLoopbackAddress(), URI.create(replica.url()).getPort());
          halfSent.add(socket);
          socket.getOutputStream().write(half);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void cancellation() {
    String id = debts.newId("cancelled");
    app.send(
        Debts.request(
            id,
            to("target") + HELLO + ",'sendAt':'" + Instant.now().plus(Duration.ofDays(1)) + "'"));
    app.delete("/v1/notifications/" + id).expect(202);
    debts.owe(id, new Owed(1, Status.CANCELLED));
  }

  /**
   * An erased user is owed no outcome. The names are a field's, and one of the first app's users'.
   */
  private void erasures() {
    for (String user : List.of("to", "user-1")) {
      app.register(user, Provider.APNS);
      app.send(Debts.request(debts.newId("erased"), to(user) + HELLO));
      app.delete("/v1/users/" + user).expect(202);
    }
  }

  private static String to(String user) {
    return "'to':{'users':['" + user + "']},";
  }

  private static String toCrowd(int users) {
    return to(
        IntStream.range(0, users)
            .mapToObj(number -> "u" + number)
            .collect(Collectors.joining("','")));
  }
}
