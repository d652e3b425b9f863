package dev.belfry.gateway.expo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Values;
import dev.belfry.gateway.history.HistoryRows;
import dev.belfry.gateway.intake.ParsingBudget;
import dev.belfry.gateway.intake.Submitter;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.auth.Open;
import dev.belfry.kit.edge.EdgeRules;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.sql.Database;
import dev.belfry.settings.App;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.time.Clock;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Expo's two routes. They check the credentials themselves, so as to refuse in Expo's shape. */
@Open
@Path("/--/api/v2/push")
@Produces(MediaType.APPLICATION_JSON)
public class ExpoResource {
  private static final int MOST_RECEIPTS = 1000;
  private static final int MAX_SEND_BYTES = 1 << 20;

  private final Access access;
  private final Bodies bodies;
  private final ParsingBudget budget;
  private final Submitter submitter;
  private final Database database;
  private final Clock clock;

  ExpoResource(
      Access access,
      Bodies bodies,
      ParsingBudget budget,
      Submitter submitter,
      Database database,
      Clock clock) {
    this.access = access;
    this.bodies = bodies;
    this.budget = budget;
    this.submitter = submitter;
    this.database = database;
    this.clock = clock;
  }

  static void declare(@Observes EdgeRules rules) {
    rules.refuseUnder("/--/", RequestError::answer);
  }

  @POST
  @Path("send")
  public Response send(@HeaderParam("traceparent") @Nullable String traceparent, InputStream body) {
    return answer(
        app -> {
          Tickets tickets =
              budget.read(
                  bodies.bytes(body, MAX_SEND_BYTES),
                  json -> Tickets.of(json, app, clock.instant()));
          submitter.submit(tickets.submissions(), traceparent);
          return tickets.data();
        });
  }

  @POST
  @Path("getReceipts")
  public Response receipts(InputStream body) {
    return answer(
        app -> {
          Set<String> ids = ids(bodies.json(body, 4 * Bodies.SMALL));
          return database.call(
              sql -> HistoryRows.ofSingleDevices(sql, app.name(), ids, ExpoResult::receipt));
        });
  }

  private Response answer(Function<App, Object> data) {
    try {
      return Response.ok(Map.of("data", data.apply(access.asBackend()))).build();
    } catch (RuntimeException e) {
      return RequestError.answer(e);
    }
  }

  private static Set<String> ids(JsonNode body) {
    JsonNode ids = Values.object("", body).path("ids");
    if (ids.isArray() && ids.size() > MOST_RECEIPTS) {
      throw new RequestError(
          "PUSH_TOO_MANY_RECEIPTS", "A request may ask for at most " + MOST_RECEIPTS + " receipts");
    }
    return Set.copyOf(Values.list(0, MOST_RECEIPTS, Values::name).apply("ids", ids));
  }
}
