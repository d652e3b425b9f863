package dev.belfry.simulator.expo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.simulator.credentials.Accounts;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Script;
import dev.belfry.simulator.standin.Attempt;
import dev.belfry.simulator.standin.Recent;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.standin.StandIn;
import dev.belfry.simulator.wire.Exchange;
import dev.belfry.simulator.wire.Json;
import dev.belfry.simulator.wire.Request;
import dev.belfry.simulator.wire.Response;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Expo's {@code getReceipts} route. A receipt is ready as soon as its ticket has been given. */
public final class ReceiptRequests extends StandIn {
  static final String PATH = "/--/api/v2/push/getReceipts";
  private static final int MAX_IDS = 1000;

  private record Ticket(@Nullable String app, String token, @Nullable String error) {}

  final Script receipts = new Script();
  private final Accounts accounts;
  private final Recent<Ticket> tickets = new Recent<>(200_000);

  ReceiptRequests(Accounts accounts, Journal journal, Clock clock) {
    super("expo-receipt-requests", 100, journal, clock);
    this.accounts = accounts;
  }

  /** Gives the id of a new ticket, whose receipt will carry the error if there is one. */
  String issue(@Nullable String app, String token, @Nullable String error) {
    String id = UUID.randomUUID().toString();
    tickets.put(id, new Ticket(app, token, error));
    return id;
  }

  @Override
  protected Supplier<Response> examine(Exchange exchange, Attempt attempt) throws Refusal {
    attempt.deliversNothing();
    JsonNode ids = ExpoProtocol.body(exchange.request()).path("ids");
    ExpoProtocol.authenticate(exchange.request(), accounts, attempt);
    ExpoProtocol.require(
        ids.isArray() && ids.valueStream().allMatch(JsonNode::isTextual),
        "\"ids\" must be a list of strings");
    Refusal.unless(
        ids.size() <= MAX_IDS,
        400,
        "PUSH_TOO_MANY_RECEIPTS",
        "At most 1000 receipts may be asked for at once");
    return () -> {
      ObjectNode found = Json.object();
      ids.forEach(id -> receipt(id.asText()).ifPresent(receipt -> found.set(id.asText(), receipt)));
      return ExpoProtocol.data(found);
    };
  }

  @Override
  protected Response render(Refusal refusal, Request request) {
    return ExpoProtocol.render(refusal);
  }

  private Optional<JsonNode> receipt(String id) {
    Ticket ticket = tickets.get(id);
    if (ticket == null) {
      return Optional.empty();
    }
    Fault fault = receipts.take(ticket.app(), List.of(ticket.token()));
    if (fault.kind() == Fault.Kind.OMIT) {
      return Optional.empty();
    }
    String error = fault.reason() == null ? ticket.error() : fault.reason();
    if (error == null) {
      return Optional.of(Json.object().put("status", "ok"));
    }
    // Once given, a failure stays, however often it is asked for.
    tickets.put(id, new Ticket(ticket.app(), ticket.token(), error));
    return Optional.of(ExpoProtocol.failure(error, ticket.token()));
  }
}
