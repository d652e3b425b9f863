package dev.belfry.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.simulator.apns.ApnsEnvironment;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Rule;
import dev.belfry.simulator.standin.StandIn;
import dev.belfry.simulator.webpush.Subscription;
import dev.belfry.simulator.wire.Endpoint;
import dev.belfry.simulator.wire.Exchange;
import dev.belfry.simulator.wire.Json;
import dev.belfry.simulator.wire.Request;
import dev.belfry.simulator.wire.Response;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Scripts and inspects the simulator over plain HTTP. It asks for no credentials. */
final class ControlApi implements Endpoint {
  private static final int MAX_PAGE = 1000;
  private static final int MAX_RULES = 10_000;
  private static final Pattern WHOLE_NUMBER = Pattern.compile("[0-9]{1,18}");
  private static final String RULES = "/rules/";
  private static final String PORTRAITS = "/portraits/";

  private final Simulator simulator;
  private final Map<String, Rule> rules = new ConcurrentHashMap<>();
  private final AtomicLong ruleIds = new AtomicLong();

  ControlApi(Simulator simulator) {
    this.simulator = simulator;
  }

  @Override
  public void handle(Exchange exchange) {
    Request request = exchange.request();
    Response response;
    try {
      // No other site's page can send this type without a preflight, and none is ever granted.
      boolean allowed =
          !request.method().equals("POST") || request.hasContentType("application/json");
      response =
          allowed ? route(request) : problem(415, "A POST needs Content-Type: application/json");
    } catch (IllegalArgumentException e) {
      response = problem(400, String.valueOf(e.getMessage()));
    }
    exchange.respond(response);
  }

  private Response route(Request request) {
    if (request.path().startsWith(RULES)) {
      return rule(request.method(), request.path().substring(RULES.length()));
    }
    if (request.path().startsWith(PORTRAITS)) {
      return Response.file("image/jpeg", Portrait.of(request.path().substring(PORTRAITS.length())));
    }
    JsonNode body = Json.parse(request.bytes());
    return switch (request.method() + " " + request.path()) {
      case "GET /received" -> received(request.query());
      case "GET /counts" -> counts(new Fields(Json.of(request.query()), "provider", "app"));
      case "POST /tokens" -> token(new Fields(body, "provider", "app", "environment", "project"));
      case "POST /rules" -> addRule(body);
      case "POST /apps" -> app(new Fields(body, "app", "revoke", "restore", "rotate", "expire"));
      case "POST /stream-limit" -> limitStreams(new Fields(body, "provider", "streams"));
      case "POST /reset" -> {
        simulator.reset();
        rules.clear();
        yield Response.empty(204);
      }
      default ->
          problem(
              404,
              "No such route. There are GET /received, /counts, /portraits/{name} and /rules/{id}; DELETE /rules/{id}; POST /tokens, /rules, /apps, /stream-limit and /reset");
    };
  }

  private Response received(Map<String, String> query) {
    var fields = new Fields(Json.of(query), "token", "since", "limit");
    long since = number(query, "since", 0);
    int limit = (int) Math.min(number(query, "limit", 100), MAX_PAGE);
    Journal journal = simulator.journal();
    List<Received> page =
        fields.has("token")
            ? journal.received(fields.text("token")).stream()
                .filter(entry -> entry.sequence() > since)
                .limit(limit)
                .toList()
            : journal.since(since, limit);
    ObjectNode answer = Json.object();
    answer.putArray("items").addAll(page.stream().map(ControlApi::describe).toList());
    return Response.json(
        200,
        answer.put(
            "next",
            page.isEmpty()
                ? Math.min(since, journal.lastSequence())
                : page.get(page.size() - 1).sequence()));
  }

  private static JsonNode describe(Received entry) {
    ObjectNode item =
        Json.object()
            .put("sequence", entry.sequence())
            .put("at", entry.at().toString())
            .put("provider", entry.provider())
            .put("app", entry.app())
            .put("environment", entry.environment())
            .put("token", entry.token())
            .put("path", entry.path())
            .put("status", entry.status())
            .put("reason", entry.reason())
            .put("detail", entry.detail())
            .put("accepted", entry.accepted());
    item.set("headers", Json.of(new TreeMap<>(entry.headers())));
    JsonNode body = entry.json();
    return item.set("body", body.isMissingNode() ? Json.of(entry.body()) : body);
  }

  private Response counts(Fields query) {
    StandIn standIn = query.choice("provider", simulator.standIns());
    return Response.json(
        200, Json.of(query.has("app") ? standIn.counts(query.text("app")) : standIn.counts()));
  }

  private Response token(Fields fields) {
    Map<String, Supplier<Map<String, Object>>> makers =
        Map.of(
            "apns",
                () ->
                    Map.of(
                        "token",
                        fields.has("environment")
                            ? simulator
                                .apns()
                                .newToken(fields.choice("environment", ApnsEnvironment.class))
                            : simulator.apns().newToken()),
            "fcm", () -> Map.of("token", fcmToken(fields)),
            "expo",
                () ->
                    Map.of(
                        "token",
                        fields.has("project")
                            ? simulator.expo().newToken(fields.text("project"))
                            : simulator.expo().newToken()),
            "web-push", () -> subscription(fields.text("app")),
            "sms", () -> Map.of("token", simulator.sms().newNumber()));
    return Response.json(201, Json.of(fields.choice("provider", makers).get()));
  }

  private String fcmToken(Fields fields) {
    String token = simulator.fcm().newToken();
    if (fields.has("app")) {
      simulator.fcm().declare(token, fields.text("app"));
    }
    return token;
  }

  private Map<String, Object> subscription(String app) {
    Subscription subscription = simulator.webPush().subscribe(app);
    return Map.of(
        "token",
        subscription.endpoint(),
        "keys",
        Map.of("p256dh", subscription.p256dh(), "auth", subscription.auth()));
  }

  private Response addRule(JsonNode body) {
    if (rules.size() >= MAX_RULES) {
      rules.values().removeIf(Rule::hasEnded);
    }
    if (rules.size() >= MAX_RULES) {
      return problem(409, "There are 10,000 rules already. Delete some, or reset");
    }
    Rule rule = RuleReader.add(body, simulator.scripts());
    String id = Long.toString(ruleIds.incrementAndGet());
    rules.put(id, rule);
    return Response.json(201, Json.object().put("id", id));
  }

  private Response rule(String method, String id) {
    Rule rule = rules.get(id);
    if (rule == null) {
      return problem(404, "No such rule");
    }
    return switch (method) {
      case "GET" ->
          Response.json(
              200,
              Json.object().put("id", id).put("hits", rule.hits()).put("ended", rule.hasEnded()));
      case "DELETE" -> {
        rule.close();
        yield Response.empty(204);
      }
      default -> problem(405, "A rule takes GET and DELETE");
    };
  }

  private Response app(Fields fields) {
    SimulatedApp app = simulator.app(fields.text("app"));
    List<Runnable> changes = new ArrayList<>();
    List<Map.Entry<String, Consumer<Credential>>> verbs =
        List.of(
            Map.entry("revoke", app::revoke),
            Map.entry("restore", app::restore),
            Map.entry("rotate", app::rotate));
    for (Map.Entry<String, Consumer<Credential>> verb : verbs) {
      if (fields.has(verb.getKey())) {
        Credential credential = fields.choice(verb.getKey(), Credential.class);
        changes.add(() -> verb.getValue().accept(credential));
      }
    }
    if (fields.has("expire")) {
      changes.add(
          fields.choice(
              "expire",
              Map.<String, Runnable>of(
                  "apns",
                  () -> simulator.apns().expireJwts(app.name()),
                  "fcm",
                  () -> simulator.fcm().expireAccessTokens(app.name()))));
    }
    changes.forEach(Runnable::run);
    return Response.json(200, Json.of(app.settings()));
  }

  private Response limitStreams(Fields fields) {
    fields.choice("provider", simulator.standIns()).limitStreams(fields.whole("streams"));
    return Response.empty(204);
  }

  private static long number(Map<String, String> query, String name, long otherwise) {
    String value = query.getOrDefault(name, Long.toString(otherwise));
    if (!WHOLE_NUMBER.matcher(value).matches()) {
      throw new IllegalArgumentException(name + " must be a whole number");
    }
    return Long.parseLong(value);
  }

  private static Response problem(int status, String detail) {
    ObjectNode problem =
        Json.object()
            .put("title", HttpResponseStatus.valueOf(status).reasonPhrase())
            .put("status", status)
            .put("detail", detail);
    return Response.json(status, problem).with("content-type", "application/problem+json");
  }
}
