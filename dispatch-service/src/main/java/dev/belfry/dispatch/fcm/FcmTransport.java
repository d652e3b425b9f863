package dev.belfry.dispatch.fcm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import dev.belfry.settings.App;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.FcmSettings;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Sends to one Firebase project, through either {@link FcmClient}. */
final class FcmTransport implements Transport {
  private record Push(FcmClient.Prepared message, CompletableFuture<Answer> answer) {}

  private final AppSettings app;
  private final Clock clock;
  private final AccessTokens tokens;
  private final FcmClient client;

  // Each lane has its own connections, so express never waits for a stream that bulk holds.
  private final FcmConnections express;
  private final FcmConnections bulk;

  FcmTransport(
      App app,
      FcmSettings settings,
      Function<String, FcmClient> clientForProject,
      Vertx vertx,
      Clock clock) {
    String section = "belfry.apps." + app.name() + ".fcm";
    ServiceAccount account = ServiceAccount.read(section, settings);
    this.app = app.settings();
    this.clock = clock;
    this.tokens = new AccessTokens(account, clock);
    this.express = new FcmConnections(section, settings, account.project(), vertx);
    this.bulk = new FcmConnections(section, settings, account.project(), vertx);
    this.client = clientForProject.apply(account.project());
  }

  @Override
  public int mostPerRequest() {
    return FcmConnections.MOST_PER_FLUSH;
  }

  @Override
  public List<CompletableFuture<Answer>> send(List<Delivery> deliveries, Instant now) {
    List<Push> pushes = new ArrayList<>(deliveries.size());
    List<CompletableFuture<Answer>> answers = new ArrayList<>(deliveries.size());
    for (Delivery delivery : deliveries) {
      String body = FcmPayloads.render(delivery, app, now).body();
      Push push = new Push(client.prepare(body), new CompletableFuture<>());
      pushes.add(push);
      answers.add(push.answer());
    }
    FcmConnections lane = deliveries.get(0).message().lane() == Lane.BULK ? bulk : express;
    send(lane, pushes, tokens.header(), true);
    return answers;
  }

  @Override
  public void close() {
    client.close();
    express.close();
    bulk.close();
  }

  private void send(
      FcmConnections lane, List<Push> pushes, CompletableFuture<String> header, boolean first) {
    var unused =
        header.whenComplete(
            (authorization, failure) -> {
              if (failure != null) {
                Answer answer = ServiceAccount.explain(failure);
                pushes.forEach(push -> push.answer().complete(answer));
              } else {
                lane.onLoop(() -> post(lane, pushes, authorization, first));
              }
            });
  }

  private void post(FcmConnections lane, List<Push> pushes, String authorization, boolean first) {
    for (Push push : pushes) {
      push.message()
          .post(lane, authorization, push.answer())
          .map(
              reply -> {
                if (reply.status() == 200) {
                  return push.answer().complete(Answer.ACCEPTED);
                }
                JsonNode body = reply.json();
                if (first && FcmAnswers.blamesAccessToken(reply.status(), body)) {
                  send(lane, List.of(push), tokens.instead(authorization), false);
                  return false;
                }
                Duration wait = reply.retryAfter(clock.instant(), Duration.ZERO);
                return push.answer().complete(FcmAnswers.classify(reply.status(), body, wait));
              })
          .onFailure(push.answer()::completeExceptionally);
    }
  }
}
