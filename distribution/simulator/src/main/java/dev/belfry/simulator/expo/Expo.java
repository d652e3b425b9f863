package dev.belfry.simulator.expo;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.simulator.credentials.Accounts;
import dev.belfry.simulator.credentials.Keys;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.script.Script;
import dev.belfry.simulator.standin.Attempt;
import dev.belfry.simulator.standin.Recent;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.standin.StandIn;
import dev.belfry.simulator.wire.Exchange;
import dev.belfry.simulator.wire.Json;
import dev.belfry.simulator.wire.Request;
import dev.belfry.simulator.wire.Response;
import io.netty.buffer.ByteBufUtil;
import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Expo's push API. Its own rules act on whole send requests. */
public final class Expo extends StandIn {
  private static final String PATH = "/--/api/v2/push/send";
  private static final String DEFAULT_PROJECT = "@simulator/default";
  private static final int MAX_RECIPIENTS = 100;
  private static final int MAX_PAYLOAD_BYTES = 4096;

  private final Accounts accounts;
  private final Script tickets = new Script();
  private final ReceiptRequests receiptRequests;
  private final Recent<String> projects = new Recent<>(200_000);

  public Expo(Accounts accounts, Journal journal, Clock clock) {
    super("expo", 100, journal, clock);
    this.accounts = accounts;
    this.receiptRequests = new ReceiptRequests(accounts, journal, clock);
  }

  /** A token of the project that all undeclared tokens belong to. */
  public String newToken() {
    return "ExponentPushToken[" + Keys.base64Url(Keys.randomBytes(16)) + "]";
  }

  public String newToken(String project) {
    String token = newToken();
    declare(token, project);
    return token;
  }

  public void declare(String token, String project) {
    projects.put(token, project);
  }

  /** Rules for single tickets, which take {@link Fault#error}. */
  public Script tickets() {
    return tickets;
  }

  /** Rules for single receipts, which take {@link Fault#error} and {@link Fault#omit}. */
  public Script receipts() {
    return receiptRequests.receipts;
  }

  /** Rules and counts for whole requests for receipts. */
  public ReceiptRequests receiptRequests() {
    return receiptRequests;
  }

  @Override
  public void handle(Exchange exchange) {
    if (exchange.request().path().equals(ReceiptRequests.PATH)) {
      receiptRequests.handle(exchange);
    } else {
      super.handle(exchange);
    }
  }

  @Override
  protected Supplier<Response> examine(Exchange exchange, Attempt attempt) throws Refusal {
    Request request = exchange.request();
    Refusal.unless(request.path().equals(PATH), 404, "NOT_FOUND", "No such route");
    JsonNode body = ExpoProtocol.body(request);
    List<JsonNode> messages = perRecipient(body);
    messages.forEach(message -> attempt.to(tokenOf(message), message.toString()));
    String app = ExpoProtocol.authenticate(request, accounts, attempt);
    ExpoProtocol.require(!messages.isEmpty(), "The request has no recipient");
    Refusal.unless(
        messages.size() <= MAX_RECIPIENTS,
        400,
        "PUSH_TOO_MANY_NOTIFICATIONS",
        "At most 100 notifications may be sent at once");
    for (JsonNode message : messages) {
      ExpoRules.check(message);
    }
    checkOneProject(messages);
    return () -> {
      ArrayNode given = Json.object().arrayNode();
      messages.forEach(message -> given.add(ticket(app, message, attempt, given.size())));
      return ExpoProtocol.data(body.isObject() && given.size() == 1 ? given.get(0) : given);
    };
  }

  @Override
  protected Response render(Refusal refusal, Request request) {
    return ExpoProtocol.render(refusal);
  }

  private JsonNode ticket(@Nullable String app, JsonNode message, Attempt attempt, int index) {
    String token = tokenOf(message);
    String error =
        ExpoRules.isToken(token)
            ? tickets.take(app, List.of(token)).reason()
            : "DeviceNotRegistered";
    if (error != null) {
      attempt.decline(index, error);
      return ExpoProtocol.failure(error, token);
    }
    String lateError = null;
    if (ByteBufUtil.utf8Bytes(message.<ObjectNode>deepCopy().without("to").toString())
        > MAX_PAYLOAD_BYTES) {
      lateError = "MessageTooBig";
      attempt.decline(index, lateError);
    }
    return Json.object()
        .put("status", "ok")
        .put("id", receiptRequests.issue(app, token, lateError));
  }

  private void checkOneProject(List<JsonNode> messages) throws Refusal {
    ObjectNode tokensByProject = Json.object();
    messages.stream()
        .map(Expo::tokenOf)
        .filter(ExpoRules::isToken)
        .forEach(
            token ->
                tokensByProject
                    .withArrayProperty(requireNonNullElse(projects.get(token), DEFAULT_PROJECT))
                    .add(token));
    if (tokensByProject.size() > 1) {
      throw new Refusal(
          400,
          "PUSH_TOO_MANY_EXPERIENCE_IDS",
          "All messages in a request must be for the same project",
          tokensByProject);
    }
  }

  /** One message for each recipient, stopping at one past the limit. */
  private static List<JsonNode> perRecipient(JsonNode body) {
    return (body.isArray() ? body.valueStream() : Stream.of(body))
        .flatMap(
            message ->
                message.path("to").isArray()
                    ? message
                        .path("to")
                        .valueStream()
                        .<JsonNode>map(to -> message.<ObjectNode>deepCopy().set("to", to))
                    : Stream.of(message))
        .limit(MAX_RECIPIENTS + 1)
        .toList();
  }

  private static String tokenOf(JsonNode message) {
    return message.path("to").asText();
  }
}
