package dev.belfry.simulator.apns;

import dev.belfry.simulator.credentials.Account;
import dev.belfry.simulator.credentials.Accounts;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.credentials.Jwt;
import dev.belfry.simulator.credentials.Keys;
import dev.belfry.simulator.standin.Attempt;
import dev.belfry.simulator.standin.Recent;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.wire.Exchange;
import io.netty.channel.Channel;
import io.netty.util.AttributeKey;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;

/** Checks the JWTs of token authentication. Each signature is verified once. */
final class ProviderTokens {
  private static final Duration LIFE = Duration.ofHours(1);
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);
  private static final Duration LEAST_USE = Duration.ofMinutes(20);
  private static final AttributeKey<Binding> BINDING =
      AttributeKey.valueOf(ProviderTokens.class, "binding");

  private record Verified(Account account, String key, Instant expiry) {}

  /** The first push ties a connection to its key. */
  private record Binding(String app, String jwt, Instant since) {}

  private final Accounts accounts;
  private final Consumer<Account> onNewToken;
  private final Recent<Verified> verified = new Recent<>(10_000);

  ProviderTokens(Accounts accounts, Consumer<Account> onNewToken) {
    this.accounts = accounts;
    this.onNewToken = onNewToken;
  }

  void expire(String app) {
    verified.replaceAll(
        token ->
            token.account().name().equals(app)
                ? new Verified(token.account(), token.key(), Instant.EPOCH)
                : token);
  }

  Account authenticate(Exchange exchange, Attempt attempt, Instant now) throws Refusal {
    String jwt = exchange.request().authorization("bearer");
    if (jwt == null) {
      throw new Refusal(
          403, "MissingProviderToken", "There is neither a bearer token nor a client certificate");
    }
    Verified token = verified.get(jwt);
    if (token == null) {
      token = verify(jwt, attempt, now);
    }
    Account account = token.account();
    attempt.from(account);
    if (account.isRevoked(Credential.APNS_KEY)
        || !token.key().equals(account.fingerprint(Credential.APNS_KEY))) {
      throw invalid("The key has been revoked");
    }
    Refusal.unless(
        now.isBefore(token.expiry()), 403, "ExpiredProviderToken", "The JWT has expired");
    bind(exchange.connection().channel(), new Binding(account.name(), jwt, now));
    return account;
  }

  private Verified verify(String compact, Attempt attempt, Instant now) throws Refusal {
    Jwt jwt = Jwt.parse(compact).orElseThrow(() -> invalid("The bearer token is not a JWT"));
    Account account =
        accounts
            .find(each -> each.keyId().equals(jwt.header().path("kid").asText()))
            .orElseThrow(() -> invalid("No key has this kid"));
    attempt.from(account);
    if (!account.teamId().equals(jwt.claims().path("iss").asText())) {
      throw invalid("iss is not the key's team");
    }
    PublicKey key = account.apnsPublicKey();
    if (!jwt.isDerEs256By(key) && !jwt.isEs256By(key)) {
      throw invalid("The JWT is not signed with ES256 by this key");
    }
    Instant issued = jwt.time("iat");
    if (issued.equals(Instant.EPOCH) || issued.isAfter(now.plus(CLOCK_SKEW))) {
      throw invalid("iat is missing or in the future");
    }
    var token = new Verified(account, Keys.base64Url(key.getEncoded()), issued.plus(LIFE));
    if (verified.put(compact, token)) {
      onNewToken.accept(account);
    }
    return token;
  }

  private void bind(Channel channel, Binding next) throws Refusal {
    Binding bound = channel.attr(BINDING).get();
    if (bound != null) {
      if (bound.jwt().equals(next.jwt())) {
        return;
      }
      Refusal.unless(
          bound.app().equals(next.app()),
          403,
          "UnrelatedKeyIdInToken",
          "The connection is tied to another key");
      Verified previous = verified.get(bound.jwt());
      boolean due =
          previous == null
              || !next.since().isBefore(previous.expiry())
              || !next.since().isBefore(bound.since().plus(LEAST_USE));
      Refusal.unless(
          due,
          429,
          "TooManyProviderTokenUpdates",
          "The connection's JWT changed within 20 minutes");
    }
    channel.attr(BINDING).set(next);
  }

  private static Refusal invalid(String detail) {
    return new Refusal(403, "InvalidProviderToken", detail);
  }
}
