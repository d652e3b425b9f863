package dev.belfry.simulator.webpush;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.simulator.credentials.Account;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.credentials.Jwt;
import dev.belfry.simulator.credentials.Keys;
import dev.belfry.simulator.standin.Recent;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.wire.Request;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Checks the {@code vapid} authorization of RFC 8292. Each signature is verified once. */
final class Vapid {
  private static final Duration LONGEST_LIFE = Duration.ofHours(24);

  private final Consumer<Account> onNewToken;
  private final Recent<Instant> expiries = new Recent<>(10_000);

  Vapid(Consumer<Account> onNewToken) {
    this.onNewToken = onNewToken;
  }

  void check(Request request, Account account, String origin, Instant now) throws Refusal {
    Map<String, String> parameters = new HashMap<>();
    for (String parameter : requireNonNullElse(request.authorization("vapid"), "").split(",", -1)) {
      String[] pair = parameter.strip().split("=", 2);
      parameters.put(pair[0], pair[pair.length - 1]);
    }
    String token = parameters.get("t");
    String key = parameters.get("k");
    if (token == null || key == null) {
      throw new Refusal(
          401, "BadAuthorizationHeader", "Expected Authorization: vapid t=<jwt>, k=<key>");
    }
    Refusal.unless(
        key.equals(account.vapidPublicKey()) && !account.isRevoked(Credential.VAPID),
        403,
        "BadVapidPublicKey",
        "The subscription was made with another key");
    Instant expiry = expiries.get(key + token);
    if (expiry == null) {
      expiry = verify(token, key, origin);
      if (expiries.put(key + token, expiry)) {
        onNewToken.accept(account);
      }
    }
    require(
        expiry.isAfter(now) && !expiry.isAfter(now.plus(LONGEST_LIFE)),
        "exp must be within the next 24 hours");
  }

  private static Instant verify(String token, String key, String origin) throws Refusal {
    Jwt jwt = Jwt.parse(token).orElseThrow(() -> new Refusal(403, "BadJwtToken", "t is not a JWT"));
    try {
      require(
          jwt.isEs256By(Keys.fromPoint(Base64.getUrlDecoder().decode(key))),
          "The JWT is not signed with ES256 by k");
    } catch (GeneralSecurityException e) {
      throw new Refusal(403, "BadVapidPublicKey", e.toString());
    }
    require(
        jwt.claims().path("aud").asText().equals(origin),
        "aud must be the endpoint's origin, " + origin);
    String subject = jwt.claims().path("sub").asText();
    require(
        subject.startsWith("mailto:") || subject.startsWith("https:"),
        "sub must be a mailto: or https: address");
    return jwt.time("exp");
  }

  private static void require(boolean condition, String detail) throws Refusal {
    Refusal.unless(condition, 403, "BadJwtToken", detail);
  }
}
