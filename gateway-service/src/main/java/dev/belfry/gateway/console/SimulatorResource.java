package dev.belfry.gateway.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Problem;
import dev.belfry.settings.Settings;
import jakarta.inject.Singleton;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** In demo mode, what a simulated device received. The rest of the simulator stays out of reach. */
@Singleton
@Path("/v1/simulator")
@Produces(MediaType.APPLICATION_JSON)
public class SimulatorResource {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Access access;
  private final @Nullable URI simulator;
  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .connectTimeout(PATIENCE)
          .build();

  /** {@code portraitsUrl} and any name make a sender's picture that the avatar cache can fetch. */
  public record Simulation(boolean enabled, @Nullable URI portraitsUrl) {}

  /** A push that reached a device, as its provider was given it. */
  public record Push(long sequence, Instant at, String provider, JsonNode headers, JsonNode body) {}

  /** {@code next} is always there, since more may come. */
  public record Pushes(List<Push> items, String next) {}

  SimulatorResource(Access access, Settings settings) {
    this.access = access;
    this.simulator = settings.console().simulatorUrl();
  }

  @GET
  public Simulation simulation() {
    access.backendScope();
    return new Simulation(
        simulator != null, simulator == null ? null : simulator.resolve("/portraits/"));
  }

  @GET
  @Path("pushes")
  public Pushes pushes(
      @QueryParam("token") @Nullable String token, @QueryParam("cursor") @Nullable String cursor) {
    String app = access.asBackend().name();
    if (token == null || token.isEmpty() || token.length() > 512) {
      throw new InvalidInput("token", "must be a device's token");
    }
    String since = cursor == null || cursor.isEmpty() ? "0" : cursor;
    if (!since.matches("[0-9]{1,18}")) {
      throw new InvalidInput("cursor", "must be the value of next from an earlier page");
    }
    JsonNode journal =
        ask("/received?since=" + since + "&token=" + URLEncoder.encode(token, UTF_8));
    List<Push> pushes =
        journal
            .path("items")
            .valueStream()
            .filter(
                item -> item.path("accepted").asBoolean() && item.path("app").asText().equals(app))
            .map(SimulatorResource::push)
            .toList();
    return new Pushes(pushes, journal.path("next").asText());
  }

  private static Push push(JsonNode item) {
    ObjectNode headers = item.withObjectProperty("headers").without("authorization");
    return new Push(
        item.path("sequence").asLong(),
        Instant.parse(item.path("at").asText()),
        item.path("provider").asText(),
        headers,
        item.path("body"));
  }

  private JsonNode ask(String target) {
    if (simulator == null) {
      throw Problem.of(
          404, "There is no simulator, because belfry.console.simulator-url is not set");
    }
    HttpRequest request =
        HttpRequest.newBuilder(simulator.resolve(target)).timeout(PATIENCE).build();
    try {
      HttpResponse<byte[]> answer = client.send(request, HttpResponse.BodyHandlers.ofByteArray());
      if (answer.statusCode() != 200) {
        throw away();
      }
      return Json.mapper().readTree(answer.body());
    } catch (IOException e) {
      throw away();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw away();
    }
  }

  private static Problem away() {
    return Problem.tryLater(
        503, "The simulator at belfry.console.simulator-url does not answer", PATIENCE);
  }
}
