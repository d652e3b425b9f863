package dev.belfry.dispatch.expo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.transport.HttpCalls;
import dev.belfry.dispatch.transport.HttpCalls.Reply;
import dev.belfry.settings.ExpoSettings;
import dev.belfry.settings.Secret;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.RequestOptions;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** One app's connection to Expo's two routes. */
final class ExpoApi implements AutoCloseable {
  private static final URI EXPO = URI.create("https://exp.host");

  private final HttpClient client;
  private final ExpoSettings settings;

  ExpoApi(Vertx vertx, String app, ExpoSettings settings) {
    this.client =
        HttpCalls.client(vertx, "belfry.apps." + app + ".expo.ca-file", settings.caFile());
    this.settings = settings;
  }

  CompletableFuture<Reply> send(List<ObjectNode> messages) {
    return post("/--/api/v2/push/send", Json.mapper().createArrayNode().addAll(messages));
  }

  CompletableFuture<Reply> receipts(List<String> tickets) {
    ObjectNode body = Json.object();
    tickets.forEach(body.putArray("ids")::add);
    return post("/--/api/v2/push/getReceipts", body);
  }

  private CompletableFuture<Reply> post(String path, JsonNode body) {
    RequestOptions request =
        HttpCalls.post(requireNonNullElse(settings.url(), EXPO), path)
            .putHeader("content-type", "application/json")
            .putHeader("accept", "application/json");
    Secret accessToken = settings.accessToken();
    if (accessToken != null) {
      request.putHeader("authorization", "Bearer " + accessToken.value());
    }
    return HttpCalls.call(client, request, JsonText.of(body).getBytes(UTF_8), reply -> reply);
  }

  @Override
  public void close() {
    client.close();
  }
}
