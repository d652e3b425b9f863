package dev.belfry.avatar.serving;

import dev.belfry.avatar.Pictures;
import dev.belfry.avatar.cache.PictureCache;
import dev.belfry.avatar.links.Directory;
import dev.belfry.avatar.links.Source;
import dev.belfry.avatar.origin.Origins;
import dev.belfry.avatar.picture.Picture;
import dev.belfry.avatar.picture.Shrinker;
import dev.belfry.settings.AvatarSettings;
import dev.belfry.settings.SettingsLoader;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.PfxOptions;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.RedisOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import redis.embedded.RedisServer;

/** The service's parts, with a real Redis, an origin on loopback, and a clock that tests move. */
final class Rig implements AutoCloseable {
  static final String APP = "chat";
  static final String APP_WITH_DEFAULT = "forum";

  final Map<String, Source> links = new ConcurrentHashMap<>();
  final AtomicInteger lookups = new AtomicInteger();

  private final Vertx vertx = Vertx.vertx();
  private final Shrinker shrinker = new Shrinker(64, 4_000_000);
  private final Map<String, Handler<HttpServerRequest>> pages = new ConcurrentHashMap<>();
  private final List<String> requested = new CopyOnWriteArrayList<>();
  private final Handler<HttpServerRequest> origin = this::answer;
  private final int originPort;
  private final int redisPort;
  private RedisServer redis;
  private volatile Duration skipped = Duration.ZERO;

  /** One process of the service. */
  record Replica(Avatars avatars, Loader loader, PictureCache cache, MeterRegistry meters) {
    Served serve(Source source) {
      return await(avatars.serve(source.link()));
    }

    /** The result, and the picture's colour or the failure. */
    String answer(Source source) {
      Served served = serve(source);
      if (served instanceof Served.Found found) {
        return found.result().wire()
            + " "
            + Pictures.quartersOf(found.picture().bytes()).split(" ", -1)[0];
      }
      return served instanceof Served.Failed failed ? failed.failure().wire() : "unknown";
    }
  }

  Rig() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      redisPort = free.getLocalPort();
    }
    startRedis();
    originPort =
        await(vertx.createHttpServer().requestHandler(origin).listen(0, "127.0.0.1")).actualPort();
  }

  /** Settings are written as {@code MAX_BYTES=1K}. */
  Replica replica(String... changed) {
    Map<String, String> environment = new HashMap<>();
    Stream.concat(
            Stream.of("ALLOW_PRIVATE_HOSTS=127.0.0.1", "MAX_WAIT=60s", "FETCH_TIMEOUT=60s"),
            Stream.of(changed))
        .map(setting -> setting.split("=", 2))
        .forEach(setting -> environment.put("BELFRY_AVATARS_" + setting[0], setting[1]));
    AvatarSettings settings = SettingsLoader.load(null, environment).avatars();
    MeterRegistry meters = new SimpleMeterRegistry();
    Clock clock = new SkippingClock();
    RedisOptions options =
        new RedisOptions()
            .setConnectionString("redis://127.0.0.1:" + redisPort)
            .setMaxPoolWaiting(10_000);
    PictureCache cache =
        new PictureCache(Redis.createClient(vertx, options), settings, meters, clock);
    Lookups directory = new Lookups(vertx, new MapDirectory(), clock);
    Refresher refresher =
        new Refresher(new Origins(vertx, settings), shrinker, settings, meters, clock);
    Loader loader = new Loader(vertx, cache, directory, refresher, settings, clock);
    DefaultPictures defaults =
        new DefaultPictures(Map.of(APP_WITH_DEFAULT, new Picture(Pictures.plain(Pictures.YELLOW))));
    return new Replica(
        new Avatars(cache, directory, loader, defaults, settings, meters, clock),
        loader,
        cache,
        meters);
  }

  Source source(Handler<HttpServerRequest> page) {
    return source(APP, "127.0.0.1", page);
  }

  /** A new page of the origin's, reached by that host name, and a link to it. */
  Source source(String app, String host, Handler<HttpServerRequest> page) {
    String link = UUID.randomUUID().toString().substring(0, 22);
    Source source = new Source(link, app, "http://" + host + ":" + originPort + "/" + link);
    change(source, page);
    links.put(link, source);
    return source;
  }

  /** The same page over TLS, on another port. */
  Source overTls(Source source, Path keyStore, String password) {
    HttpServerOptions tls =
        new HttpServerOptions()
            .setSsl(true)
            .setKeyCertOptions(new PfxOptions().setPath(keyStore.toString()).setPassword(password));
    int port =
        await(vertx.createHttpServer(tls).requestHandler(origin).listen(0, "127.0.0.1"))
            .actualPort();
    String url = source.url().replace("http:", "https:").replace(":" + originPort, ":" + port);
    return links.compute(source.link(), (link, plain) -> new Source(link, source.app(), url));
  }

  void change(Source source, Handler<HttpServerRequest> page) {
    pages.put("/" + source.link(), page);
  }

  int requests(Source source) {
    return Collections.frequency(requested, "/" + source.link());
  }

  void skip(Duration time) {
    skipped = skipped.plus(time);
  }

  void stopRedis() throws IOException {
    redis.stop();
  }

  /** It starts empty. */
  void startRedis() throws IOException {
    redis =
        RedisServer.newRedisServer().bind("127.0.0.1").port(redisPort).setting("save \"\"").build();
    redis.start();
  }

  @Override
  public void close() throws IOException {
    await(vertx.close());
    shrinker.close();
    stopRedis();
  }

  /** Its content type is wrong on purpose. */
  static Handler<HttpServerRequest> file(byte[] bytes) {
    return request ->
        request.response().putHeader("Content-Type", "text/plain").end(Buffer.buffer(bytes));
  }

  static Handler<HttpServerRequest> status(int status) {
    return request -> request.response().setStatusCode(status).end();
  }

  static <T> T await(Future<T> future) {
    return future.toCompletionStage().toCompletableFuture().join();
  }

  private void answer(HttpServerRequest request) {
    requested.add(request.path());
    pages.get(request.path()).handle(request);
  }

  private final class MapDirectory implements Directory {
    @Override
    public Optional<Source> find(String link) {
      lookups.incrementAndGet();
      return Optional.ofNullable(links.get(link));
    }

    @Override
    public boolean renew(String link, Instant now) {
      return links.containsKey(link);
    }
  }

  private final class SkippingClock extends Clock {
    @Override
    public Instant instant() {
      return Instant.now().plus(skipped);
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }
  }
}
