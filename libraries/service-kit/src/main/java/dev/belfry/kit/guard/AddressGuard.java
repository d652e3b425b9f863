package dev.belfry.kit.guard;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.belfry.kit.failures.Causes;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.vertx.core.Future;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.SocketAddress;
import java.net.InetAddress;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Opens requests to addresses that an {@link AddressRule} permits. A name is resolved once, and the
 * client is given the address that was judged, so a DNS answer that changes in between gains
 * nothing. TLS and the Host header still use the name. Thread-safe, and never blocks.
 */
public final class AddressGuard {
  private static final int MOST_ADDRESSES_TRIED = 3;
  private static final int LOOKUP_THREADS = 16;

  private final AddressRule rule;
  private final LookupTurns turns = new LookupTurns();

  /** Askers for one name share a look-up, so a slow name server holds one thread. */
  private final AsyncLoadingCache<String, Lookup> lookups =
      Caffeine.newBuilder()
          .maximumSize(10_000)
          .expireAfterWrite(Duration.ofSeconds(10))
          .executor(lookupThreads())
          .buildAsync(this::lookUp);

  /** A failure is a value here because the cache would log one that was thrown. */
  private record Lookup(List<String> permitted, @Nullable Exception failure) {}

  public AddressGuard(AddressRule rule) {
    this.rule = rule;
  }

  /**
   * A request that is connected and ready to send. It follows no redirect: call again for each.
   *
   * @param asker whose word the address is, so that their slow names delay nobody else's
   * @param patience for the look-up, and again for each connection tried
   * @return fails with {@link AddressRefused} if the rule permits none of the host's addresses
   */
  public Future<HttpClientRequest> request(
      HttpClient client, HttpMethod method, WebAddress url, String asker, Duration patience) {
    RequestOptions options =
        new RequestOptions()
            .setMethod(method)
            .setSsl(url.secure())
            .setHost(url.host())
            .setPort(url.port())
            .setURI(url.target())
            .setFollowRedirects(false)
            .setConnectTimeout(patience.toMillis());
    CompletableFuture<Lookup> known = lookups.getIfPresent(url.host());
    CompletableFuture<Lookup> lookup =
        (known != null
                ? known.copy()
                : turns.inTurn(asker, url.host(), () -> lookups.get(url.host())))
            .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS);
    return Future.fromCompletionStage(lookup)
        .compose(
            found ->
                found.failure() != null
                    ? Future.failedFuture(found.failure())
                    : connect(client, options, found.permitted()));
  }

  private static Future<HttpClientRequest> connect(
      HttpClient client, RequestOptions options, List<String> addresses) {
    SocketAddress server = SocketAddress.inetSocketAddress(options.getPort(), addresses.get(0));
    Future<HttpClientRequest> request = client.request(options.setServer(server));
    return addresses.size() == 1
        ? request
        : request.recover(
            failure ->
                Causes.find(failure, SocketException.class) == null
                    ? Future.failedFuture(failure)
                    : connect(client, options, addresses.subList(1, addresses.size())));
  }

  private Lookup lookUp(String host) {
    try {
      List<String> permitted =
          Stream.of(InetAddress.getAllByName(host))
              .filter(address -> rule.permits(host, address))
              .limit(MOST_ADDRESSES_TRIED)
              .map(InetAddress::getHostAddress)
              .toList();
      String cause = "leads to a private address, and " + host + " is not in allow-private-hosts";
      return new Lookup(permitted, permitted.isEmpty() ? new AddressRefused(cause) : null);
    } catch (UnknownHostException e) {
      return new Lookup(List.of(), e);
    }
  }

  /** They end when idle, so a guard needs no closing. */
  private static ThreadPoolExecutor lookupThreads() {
    ThreadPoolExecutor threads =
        new ThreadPoolExecutor(
            LOOKUP_THREADS,
            LOOKUP_THREADS,
            15,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(10_000),
            new DefaultThreadFactory("belfry-dns", true));
    threads.allowCoreThreadTimeOut(true);
    return threads;
  }
}
