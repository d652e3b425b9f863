package dev.belfry.dispatch.webpush;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Address;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.protection.Sent;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.HttpCalls;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.guard.AddressGuard;
import dev.belfry.kit.guard.AddressRefused;
import dev.belfry.kit.guard.WebAddress;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.AppSettings;
import io.vertx.core.Future;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpMethod;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Posts to each subscription's endpoint, if the address guard permits where it leads. */
final class WebPushTransport implements Transport {
  private static final Duration TO_CONNECT = Duration.ofSeconds(5);
  private static final int MOST_REPLY_BYTES = 16 * 1024;

  private final HttpClient client;
  private final AddressGuard guard;
  private final Vapid vapid;
  private final AppSettings app;

  WebPushTransport(Vapid vapid, AddressGuard guard, HttpClient client, AppSettings app) {
    this.vapid = vapid;
    this.guard = guard;
    this.client = client;
    this.app = app;
  }

  @Override
  public String origin(Delivery delivery) {
    try {
      WebAddress endpoint = WebAddress.parse(delivery.device().address().token());
      return endpoint.host() + ":" + endpoint.port();
    } catch (AddressRefused e) {
      // Sending it gives the reason.
      return "nowhere";
    }
  }

  @Override
  public List<CompletableFuture<Answer>> send(List<Delivery> deliveries, Instant now) {
    return deliveries.stream().map(delivery -> send(delivery, now)).toList();
  }

  private CompletableFuture<Answer> send(Delivery delivery, Instant now) {
    try {
      return post(delivery, WebPushMessages.render(delivery, app, now), now);
    } catch (AddressRefused e) {
      return CompletableFuture.completedFuture(refusal(e));
    } catch (GeneralSecurityException e) {
      return CompletableFuture.completedFuture(new Answer.TokenGone("BadSubscriptionKeys", null));
    }
  }

  private CompletableFuture<Answer> post(Delivery delivery, Rendered message, Instant now)
      throws GeneralSecurityException {
    Address address = delivery.device().address();
    WebAddress endpoint = WebAddress.parse(address.token());
    String authorization = vapid.authorization(endpoint, now);
    byte[] body =
        Encryption.encrypt(
            JsonText.of(message.body()).getBytes(UTF_8), requireNonNull(address.keys()));
    Future<HttpClientRequest> request =
        guard
            .request(client, HttpMethod.POST, endpoint, Sent.ownerOf(delivery), TO_CONNECT)
            .map(
                opened -> {
                  message.headers().forEach(opened::putHeader);
                  return opened
                      .putHeader("Authorization", authorization)
                      .putHeader("Content-Encoding", "aes128gcm")
                      .putHeader("Content-Type", "application/octet-stream");
                });
    CompletableFuture<Answer> call =
        HttpCalls.call(request, body, MOST_REPLY_BYTES, reply -> WebPushAnswers.to(reply, now));
    CompletableFuture<Answer> answer =
        call.exceptionallyCompose(
            failure -> {
              AddressRefused refused = Causes.find(failure, AddressRefused.class);
              return refused == null ? call : CompletableFuture.completedFuture(refusal(refused));
            });
    var unused = answer.whenComplete((given, failure) -> call.cancel(false));
    return answer;
  }

  private static Answer refusal(AddressRefused refused) {
    return new Answer.Refused("address-refused", "The endpoint " + refused.getMessage());
  }

  @Override
  public void close() {
    client.close();
  }
}
