package dev.belfry.gateway.webhooks;

import dev.belfry.kit.failures.Causes;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.WebhookSettings;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.PemTrustOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** One webhook's address, with connections of its own. Redirects are not followed. */
final class Receiver {
  private final WebhookSettings settings;
  private final Signer signer;
  private final HttpClient client;
  private final Clock clock;

  Receiver(String setting, WebhookSettings settings, Vertx vertx, Clock clock) {
    this.settings = settings;
    this.signer = new Signer(setting + ".secret", settings.secret());
    this.clock = clock;
    HttpClientOptions options =
        new HttpClientOptions()
            .setConnectTimeout((int) settings.timeout().toMillis())
            // Shorter than the five seconds after which many servers close an idle connection.
            .setKeepAliveTimeout(3);
    if (settings.caFile() != null) {
      options.setTrustOptions(authorities(setting + ".ca-file", settings.caFile()));
    }
    this.client =
        vertx.createHttpClient(options, new PoolOptions().setHttp1MaxSize(settings.maxInFlight()));
  }

  /** Never fails, and ends within the timeout however slowly the receiver answers. */
  CompletableFuture<CallResult> call(String id, String body) {
    long now = clock.instant().getEpochSecond();
    RequestOptions request =
        new RequestOptions()
            .setMethod(HttpMethod.POST)
            .setAbsoluteURI(settings.url().toASCIIString())
            .setConnectTimeout(settings.timeout().toMillis())
            .putHeader("content-type", "application/json")
            .putHeader("user-agent", "Belfry")
            .putHeader("webhook-id", id)
            .putHeader("webhook-timestamp", Long.toString(now))
            .putHeader("webhook-signature", signer.sign(id, now, body));
    CompletableFuture<CallResult> result = new CompletableFuture<>();
    client
        .request(request)
        .compose(opened -> exchange(opened, body, result))
        .onComplete(result::complete, result::completeExceptionally);
    return result
        .orTimeout(settings.timeout().toMillis(), TimeUnit.MILLISECONDS)
        .exceptionally(CallResult::unanswered);
  }

  private Future<CallResult> exchange(
      HttpClientRequest request, String body, CompletableFuture<?> wanted) {
    request.exceptionHandler(wanted::completeExceptionally);
    var unused =
        wanted.exceptionally(
            failure -> {
              request.reset();
              return null;
            });
    return request
        .send(Buffer.buffer(body))
        .compose(
            response -> {
              response.exceptionHandler(wanted::completeExceptionally);
              CallResult answer =
                  CallResult.answered(
                      response.statusCode(), response.getHeader("retry-after"), clock.instant());
              return response.end().map(answer);
            });
  }

  private static PemTrustOptions authorities(String setting, Path file) {
    try {
      byte[] pem = Files.readAllBytes(file);
      if (CertificateFactory.getInstance("X.509")
          .generateCertificates(new ByteArrayInputStream(pem))
          .isEmpty()) {
        throw new BadSetting(setting, "holds no certificate");
      }
      return new PemTrustOptions().addCertValue(Buffer.buffer(pem));
    } catch (IOException | CertificateException e) {
      throw new BadSetting(
          setting, "must be a readable PEM file of certificates (" + Causes.describe(e) + ")");
    }
  }
}
