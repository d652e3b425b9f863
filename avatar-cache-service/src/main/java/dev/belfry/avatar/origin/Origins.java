package dev.belfry.avatar.origin;

import dev.belfry.kit.guard.AddressGuard;
import dev.belfry.kit.guard.AddressRule;
import dev.belfry.kit.guard.WebAddress;
import dev.belfry.settings.AvatarSettings;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import jakarta.inject.Singleton;

/** The client for sources. It sends no cookie, credential or header of a phone's. */
@Singleton
public final class Origins {
  private static final long STALL_MILLIS = 1000;

  private final Vertx vertx;
  private final AvatarSettings settings;
  private final AddressGuard guard;
  private final HttpClient client;

  public Origins(Vertx vertx, AvatarSettings settings) {
    this.vertx = vertx;
    this.settings = settings;
    this.guard =
        new AddressGuard(
            AddressRule.allowing(
                "belfry.avatars.allow-private-hosts", settings.allowPrivateHosts()));
    this.client =
        vertx.createHttpClient(
            new HttpClientOptions()
                .setKeepAliveTimeout(4)
                .setMaxHeaderSize(32 << 10)
                .setMaxChunkSize(64 << 10),
            new PoolOptions().setHttp1MaxSize(Slots.MOST_RUNNING));
  }

  /** Fails with {@link Unavailable}, at the latest when the fetch timeout is over. */
  public Future<Fetched> fetch(WebAddress url, Validators known, Slots.Slot slot) {
    Download download =
        new Download(next -> connect(next, slot.app()), known, slot, settings.maxBytes().bytes());
    long deadline = vertx.setTimer(settings.fetchTimeout().toMillis(), id -> download.timeOut());
    long watch = vertx.setPeriodic(STALL_MILLIS, id -> download.yieldIfStalled());
    return download
        .start(url)
        .andThen(
            ended -> {
              vertx.cancelTimer(deadline);
              vertx.cancelTimer(watch);
            });
  }

  private Future<HttpClientRequest> connect(WebAddress url, String app) {
    return guard.request(client, HttpMethod.GET, url, app, settings.fetchTimeout().dividedBy(2));
  }
}
