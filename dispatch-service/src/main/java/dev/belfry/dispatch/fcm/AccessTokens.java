package dev.belfry.dispatch.fcm;

import com.google.auth.oauth2.AccessToken;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A service account's access token. However many ask, one request renews it. Thread-safe. */
final class AccessTokens {
  private static final Duration RENEW_AHEAD = Duration.ofMinutes(5);
  private static final Duration BETWEEN_EARLY_TRIES = Duration.ofSeconds(10);
  private static final Duration USUAL_LIFE = Duration.ofHours(1);

  private final ServiceAccount account;
  private final Clock clock;
  private @Nullable CompletableFuture<String> usable;
  private @Nullable CompletableFuture<String> renewal;
  private Instant renewAt = Instant.EPOCH;
  private Instant expiresAt = Instant.EPOCH;

  AccessTokens(ServiceAccount account, Clock clock) {
    this.account = account;
    this.clock = clock;
  }

  /** The value of the {@code Authorization} header. The old one serves while the new is fetched. */
  synchronized CompletableFuture<String> header() {
    Instant now = clock.instant();
    CompletableFuture<String> known = usable;
    if (known == null || !now.isBefore(expiresAt)) {
      return renew();
    }
    if (!now.isBefore(renewAt)) {
      renewAt = now.plus(BETWEEN_EARLY_TRIES);
      var unused = renew();
    }
    return known;
  }

  /** Another header than the one that FCM has refused. */
  synchronized CompletableFuture<String> instead(String refused) {
    if (usable != null && usable.join().equals(refused)) {
      usable = null;
    }
    return header();
  }

  private CompletableFuture<String> renew() {
    if (renewal == null || renewal.isDone()) {
      renewal =
          CompletableFuture.supplyAsync(
              () -> keep(account.fetchAccessToken()),
              task -> new DefaultThreadFactory("belfry-fcm-oauth", true).newThread(task).start());
    }
    return renewal;
  }

  private synchronized String keep(AccessToken token) {
    String header = "Bearer " + token.getTokenValue();
    usable = CompletableFuture.completedFuture(header);
    expiresAt =
        token.getExpirationTime() == null
            ? clock.instant().plus(USUAL_LIFE)
            : token.getExpirationTime().toInstant();
    renewAt = expiresAt.minus(RENEW_AHEAD);
    return header;
  }
}
