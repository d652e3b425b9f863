package dev.belfry.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.Simulator;
import dev.belfry.simulator.webpush.Subscription;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** One app's backend: it holds the API key, and can sign tokens for the app's users. */
public final class AppClient extends Api {
  private final Belfry belfry;
  private final String name;
  private final String key;
  private final String userTokenSecret;

  AppClient(Belfry belfry, String name, String key, String userTokenSecret) {
    super(belfry.anonymous().bearer(key));
    this.belfry = belfry;
    this.name = name;
    this.key = key;
    this.userTokenSecret = userTokenSecret;
  }

  public String name() {
    return name;
  }

  public String key() {
    return key;
  }

  /** The API as the user's phone sees it. */
  public Api asUser(String user) {
    long expiry = Instant.now().plus(Duration.ofHours(1)).getEpochSecond();
    return bearer(userToken(Map.of("sub", user, "exp", expiry))).with("Belfry-App", name);
  }

  /** An HS256 JWT with exactly those claims. */
  public String userToken(Object claims) {
    Base64.Encoder base64 = Base64.getUrlEncoder().withoutPadding();
    String signed =
        base64.encodeToString(Documents.bytes("{'alg': 'HS256', 'typ': 'JWT'}"))
            + "."
            + base64.encodeToString(Documents.bytes(claims));
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(userTokenSecret.getBytes(UTF_8), mac.getAlgorithm()));
      return signed + "." + base64.encodeToString(mac.doFinal(signed.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Registers a new device of the simulator's. */
  public Phone register(String user, Provider provider) {
    return register(user, provider, Map.of());
  }

  /** The same, with further fields, which may include the token. */
  public Phone register(String user, Provider provider, Object fields) {
    ObjectNode device = (ObjectNode) Documents.tree(fields);
    device.put("user", user).put("provider", provider.wire());
    if (!device.has("token")) {
      device.put("token", newToken(provider, device));
    }
    String id = post("/v1/devices", device).expect(200, 201).path("id").asText();
    return new Phone(
        id, user, provider, device.path("token").asText(), belfry.simulator().journal());
  }

  /** Sends over HTTP, and returns the id. */
  public String send(Object notification) {
    return post("/v1/notifications", notification).expect(202).path("id").asText();
  }

  /** Sends over Kafka, with this app's name and a new id unless it has them. Returns the id. */
  public String publish(Object notification) {
    ObjectNode event = (ObjectNode) Documents.tree(notification);
    event.putIfAbsent("app", event.textNode(name));
    event.putIfAbsent("id", event.textNode(Names.unique("event")));
    belfry.kafka().publish(event);
    return event.path("id").asText();
  }

  /** The first page of a notification's history; a missing node while there is none. */
  public JsonNode history(String id) {
    Reply reply = get(historyPath(id));
    return reply.status() == 404 ? Json.mapper().missingNode() : reply.expect(200);
  }

  /** All the outcomes in a notification's history so far. */
  public List<JsonNode> events(String id) {
    return pages(historyPath(id), history(id), "events");
  }

  public JsonNode awaitOutcome(String id, Status status) {
    return awaitOutcomes(id, status, 1).get(0);
  }

  /** The history's outcomes of that status, once there are at least so many. */
  public List<JsonNode> awaitOutcomes(String id, Status status, int count) {
    Predicate<JsonNode> wanted = event -> event.path("status").asText().equals(status.wire());
    return Waiting.until(
            count + " " + status.wire() + " in the history of " + id,
            () -> events(id),
            events -> events.stream().filter(wanted).count() >= count)
        .stream()
        .filter(wanted)
        .toList();
  }

  /** The history, once it counts exactly so many of that status. */
  public JsonNode awaitCount(String id, Status status, long count) {
    return Waiting.until(
        "a count of " + count + " " + status.wire() + " for " + id,
        () -> history(id),
        history ->
            history.has("counts") && history.at("/counts/" + status.wire()).asLong() == count);
  }

  private static String historyPath(String id) {
    return "/v1/notifications/" + encode(id);
  }

  private String newToken(Provider provider, ObjectNode device) {
    Simulator simulator = belfry.simulator();
    return switch (provider) {
      case APNS -> simulator.apns().newToken();
      case FCM -> simulator.fcm().newToken();
      case EXPO -> simulator.expo().newToken();
      case SMS -> simulator.sms().newNumber();
      case WEB_PUSH -> {
        Subscription browser = simulator.webPush().subscribe(name);
        device.putObject("keys").put("p256dh", browser.p256dh()).put("auth", browser.auth());
        yield browser.endpoint();
      }
      case EMAIL, INBOX ->
          throw new IllegalArgumentException("The simulator has no tokens for " + provider.wire());
    };
  }
}
