package dev.belfry.kit.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.proc.SecurityContext;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The keys at one app's JWKS URL. Only the request that starts a fetch waits it out. Nimbus's own
 * source has every request wait, and gives a server that trickles its answer all the time it takes.
 */
final class PublishedKeys implements JWKSource<SecurityContext> {
  private static final Duration FRESH = Duration.ofMinutes(5);
  private static final Duration USABLE = Duration.ofHours(1);
  private static final Duration RATION_PERIOD = Duration.ofSeconds(30);
  private static final int FETCHES_PER_PERIOD = 2;
  private static final int TIMEOUT_MILLIS = 3000;
  private static final int MAX_BYTES = 256 * 1024;

  /** Others join a fetch that is this young, so a healthy URL costs nobody a 503. */
  private static final int GRACE_MILLIS = 500;

  private record Fetched(JWKSet keys, Instant at) {}

  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .followRedirects(HttpClient.Redirect.NORMAL)
          .connectTimeout(Duration.ofMillis(TIMEOUT_MILLIS))
          .build();
  private final URI url;
  private final Clock clock;
  private volatile Fetched latest = new Fetched(new JWKSet(), Instant.MIN);

  /** Each of these tells whether the latest fetch succeeded; the second gives up early. */
  private CompletableFuture<Boolean> fetch = CompletableFuture.completedFuture(true);

  private CompletableFuture<Boolean> grace = fetch;
  private Instant periodEnds = Instant.MIN;
  private int fetches;

  PublishedKeys(URI url, Clock clock) {
    this.url = url;
    this.clock = clock;
  }

  @Override
  public List<JWK> get(JWKSelector wanted, @Nullable SecurityContext context)
      throws KeySourceException {
    List<JWK> keys = select(wanted, FRESH);
    if (!keys.isEmpty()) {
      return keys;
    }
    boolean answered = refresh().join();
    keys = select(wanted, USABLE);
    if (keys.isEmpty() && !answered) {
      throw new KeySourceException("The JWKS URL does not answer");
    }
    return keys;
  }

  private List<JWK> select(JWKSelector wanted, Duration age) {
    Fetched known = latest;
    return known.at().plus(age).isAfter(clock.instant()) ? wanted.select(known.keys()) : List.of();
  }

  private synchronized CompletableFuture<Boolean> refresh() {
    if (!fetch.isDone()) {
      return grace;
    }
    Instant now = clock.instant();
    if (!now.isBefore(periodEnds)) {
      periodEnds = now.plus(RATION_PERIOD);
      fetches = 0;
    }
    if (fetches < FETCHES_PER_PERIOD) {
      fetches++;
      int patience = fetch.join() ? GRACE_MILLIS : 0;
      fetch = download();
      grace = fetch.copy().completeOnTimeout(false, patience, TimeUnit.MILLISECONDS);
    }
    return fetch;
  }

  private CompletableFuture<Boolean> download() {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    CompletableFuture<Boolean> ended = new CompletableFuture<>();
    Consumer<byte[]> collect =
        part -> {
          if (body.size() + part.length > MAX_BYTES) {
            ended.complete(false);
          } else {
            body.writeBytes(part);
          }
        };
    CompletableFuture<HttpResponse<Void>> exchange =
        client.sendAsync(
            HttpRequest.newBuilder(url).build(),
            HttpResponse.BodyHandlers.ofByteArrayConsumer(part -> part.ifPresent(collect)));
    var unused =
        exchange.whenComplete(
            (answer, failure) ->
                ended.complete(failure == null && answer.statusCode() == 200 && keep(body)));
    return ended
        .completeOnTimeout(false, TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)
        .whenComplete((answered, failure) -> exchange.cancel(true));
  }

  private boolean keep(ByteArrayOutputStream body) {
    try {
      latest = new Fetched(JWKSet.parse(body.toString(UTF_8)), clock.instant());
      return true;
    } catch (ParseException | RuntimeException e) {
      return false;
    }
  }
}
