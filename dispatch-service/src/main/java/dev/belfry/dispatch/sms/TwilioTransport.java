package dev.belfry.dispatch.sms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.HttpCalls;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.Secret;
import dev.belfry.settings.SmsSettings;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.RequestOptions;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;

/** Posts one message for each delivery. */
final class TwilioTransport implements Transport {
  private static final URI TWILIO = URI.create("https://api.twilio.com");

  private final HttpClient client;
  private final AppSettings app;
  private final RequestOptions request;

  TwilioTransport(HttpClient client, AppSettings app, SmsSettings sms, Secret authToken) {
    this.client = client;
    this.app = app;
    byte[] login = (sms.accountSid() + ":" + authToken.value()).getBytes(UTF_8);
    this.request =
        HttpCalls.post(
                requireNonNullElse(sms.url(), TWILIO),
                "/2010-04-01/Accounts/" + sms.accountSid() + "/Messages.json")
            .putHeader("authorization", "Basic " + Base64.getEncoder().encodeToString(login))
            .putHeader("content-type", "application/x-www-form-urlencoded");
  }

  @Override
  public List<CompletableFuture<Answer>> send(List<Delivery> deliveries, Instant now) {
    return deliveries.stream().map(delivery -> send(delivery, now)).toList();
  }

  private CompletableFuture<Answer> send(Delivery delivery, Instant now) {
    StringJoiner form = new StringJoiner("&");
    SmsMessages.render(delivery, app, now)
        .body()
        .forEachEntry(
            (name, value) -> form.add(name + "=" + URLEncoder.encode(value.asText(), UTF_8)));
    return HttpCalls.call(
        client,
        request,
        form.toString().getBytes(UTF_8),
        reply ->
            TwilioAnswers.to(
                reply.status(),
                reply.json().path("code").asInt(),
                reply.retryAfter(now, Duration.ZERO)));
  }

  @Override
  public void close() {
    client.close();
  }
}
