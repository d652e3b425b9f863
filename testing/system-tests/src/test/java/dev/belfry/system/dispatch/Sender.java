package dev.belfry.system.dispatch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.simulator.Simulator;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Target;
import dev.belfry.simulator.standin.StandIn;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One app sending through one provider, with the simulator's side of it. */
record Sender(Belfry belfry, AppClient app, Provider provider) {
  static Sender of(Belfry belfry, String app, Provider provider) {
    return new Sender(belfry, belfry.app(app), provider);
  }

  StandIn simulated() {
    Simulator simulator = belfry.simulator();
    return switch (provider) {
      case APNS -> simulator.apns();
      case FCM -> simulator.fcm();
      case EXPO -> simulator.expo();
      case WEB_PUSH -> simulator.webPush();
      default -> throw new IllegalArgumentException(provider.wire() + " is not a push provider");
    };
  }

  Target allRequests() {
    return simulated().forApp(app.name());
  }

  Target requestsFor(Phone phone) {
    return simulated().forToken(phone.token());
  }

  Phone phone() {
    return app.register(Names.unique("user"), provider);
  }

  List<Phone> phones(int count) {
    return Stream.generate(this::phone).limit(count).toList();
  }

  /** Tokens that nobody has registered, which a request may still name. */
  List<String> tokens(int count) {
    Simulator simulator = belfry.simulator();
    return Stream.generate(
            () ->
                provider == Provider.APNS
                    ? simulator.apns().newToken()
                    : simulator.fcm().newToken())
        .limit(count)
        .toList();
  }

  String send(Phone phone) {
    return send(phone, "{}");
  }

  String send(Phone phone, String fields) {
    return app.send(request("users", List.of(phone.user())).setAll(Documents.json(fields)));
  }

  String send(List<Phone> phones) {
    return app.send(request("users", phones.stream().map(Phone::user).toList()));
  }

  String sendToTokens(List<String> tokens) {
    return app.send(
        request(
            "devices",
            tokens.stream()
                .map(token -> Map.of("provider", provider.wire(), "token", token))
                .toList()));
  }

  /** Every request for the phone, whatever the answer. */
  List<Received> requests(Phone phone) {
    return belfry.simulator().journal().received(phone.token());
  }

  List<Integer> pushesEach(List<String> tokens) {
    return tokens.stream()
        .map(token -> belfry.simulator().journal().accepted(token).size())
        .toList();
  }

  boolean active(Phone phone) {
    return !app.items("/v1/devices?user=" + phone.user()).isEmpty();
  }

  /** The credential as {@code /v1/providers} shows it; for APNs, production's. */
  JsonNode credential() {
    return app.items("/v1/providers").stream()
        .filter(item -> item.path("provider").asText().equals(provider.wire()))
        .filter(item -> !item.path("environment").asText().equals("sandbox"))
        .findFirst()
        .orElseThrow();
  }

  JsonNode awaitState(String state) {
    return Waiting.patiently()
        .until(this::credential, item -> item.path("state").asText().equals(state));
  }

  double metric(String name, String... labels) {
    Stream<String> own =
        Stream.of("app=\"" + app.name() + "\"", "provider=\"" + provider.wire() + "\"");
    return belfry.metric(name, Stream.concat(own, Stream.of(labels)).toArray(String[]::new));
  }

  boolean hasTimer(String id) throws SQLException {
    try (Connection database = belfry.database();
        PreparedStatement timers =
            database.prepareStatement("SELECT FROM dispatch.timers WHERE notification_id = ?")) {
      timers.setString(1, id);
      return timers.executeQuery().next();
    }
  }

  JsonNode awaitDeadLetter(String id) {
    return Waiting.patiently()
        .until(() -> app.items("/v1/dead-letters?notificationId=" + id), items -> !items.isEmpty())
        .get(0);
  }

  private static ObjectNode request(String kind, List<?> audience) {
    ObjectNode request = Json.object().put("body", "Hello");
    request.putObject("to").set(kind, Json.mapper().valueToTree(audience));
    return request;
  }
}
