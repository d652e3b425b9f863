package dev.belfry.dispatch.apns;

import com.eatthepath.pushy.apns.DeliveryPriority;
import com.eatthepath.pushy.apns.PushType;
import com.eatthepath.pushy.apns.util.SimpleApnsPushNotification;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import dev.belfry.settings.AppSettings;
import io.netty.channel.EventLoopGroup;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Sends to one APNs environment with one key or certificate. */
final class ApnsTransport implements Transport {
  /** How many are handed to the event loop at once, which then writes them together. */
  private static final int MOST_AT_ONCE = 128;

  private final ApnsKeys keys;
  private final AppSettings app;
  private final Connections express;
  private final Connections bulk;

  ApnsTransport(ApnsKeys keys, AppSettings app, Function<Lane, EventLoopGroup> loops) {
    this.keys = keys;
    this.app = app;
    this.express = new Connections(keys, loops.apply(Lane.EXPRESS));
    this.bulk = new Connections(keys, loops.apply(Lane.BULK));
  }

  @Override
  public int mostPerRequest() {
    return MOST_AT_ONCE;
  }

  @Override
  public List<CompletableFuture<Answer>> send(List<Delivery> deliveries, Instant now) {
    Instant expiry = keys.expiry();
    if (expiry != null && now.isAfter(expiry)) {
      return Collections.nCopies(
          deliveries.size(),
          CompletableFuture.completedFuture(new Answer.Misconfigured("CertificateExpired")));
    }
    List<Connections.Push> pushes = new ArrayList<>(deliveries.size());
    List<CompletableFuture<Answer>> answers = new ArrayList<>(deliveries.size());
    ApnsRequest request = null;
    Delivery previous = null;
    for (Delivery delivery : deliveries) {
      if (request == null || previous == null || !ApnsPayloads.alike(previous, delivery, app)) {
        request = ApnsPayloads.render(delivery, app, now);
      }
      previous = delivery;
      Connections.Push push = address(request, delivery);
      pushes.add(push);
      answers.add(push.answer());
    }
    (deliveries.get(0).message().lane() == Lane.BULK ? bulk : express).send(pushes);
    return answers;
  }

  @Override
  public Optional<Instant> expiry() {
    return Optional.ofNullable(keys.expiry());
  }

  @Override
  public void close() {
    express.close();
    bulk.close();
  }

  private Connections.Push address(ApnsRequest request, Delivery delivery) {
    return new Connections.Push(
        new SimpleApnsPushNotification(
            delivery.device().address().token(),
            request.topic(),
            request.payload(),
            Instant.ofEpochSecond(request.expiration()),
            DeliveryPriority.getFromCode(request.priority()),
            PushType.getFromHeaderValue(request.pushType()),
            request.collapseId(),
            delivery.id()),
        request.topic().equals(keys.account().topic()),
        new CompletableFuture<>());
  }
}
