package dev.belfry.simulator.fcm;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.simulator.credentials.Account;
import dev.belfry.simulator.credentials.Accounts;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.credentials.Jwt;
import dev.belfry.simulator.credentials.Keys;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.standin.Attempt;
import dev.belfry.simulator.standin.Recent;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.standin.StandIn;
import dev.belfry.simulator.wire.Exchange;
import dev.belfry.simulator.wire.Json;
import dev.belfry.simulator.wire.Request;
import dev.belfry.simulator.wire.Response;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Google's token endpoint, which trades a service account's signed assertion for an access token.
 */
public final class OAuth extends StandIn {
  public static final String PATH = "/token";
  private static final String AUDIENCE = "https://oauth2.googleapis.com/token";
  private static final Set<String> SCOPES =
      Set.of(
          "https://www.googleapis.com/auth/firebase.messaging",
          "https://www.googleapis.com/auth/cloud-platform");
  private static final Duration LIFE = Duration.ofHours(1);
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

  private record Grant(Account account, String key, Instant expiry) {}

  private final Accounts accounts;
  private final Consumer<Account> onGrant;
  private final Recent<Grant> grants = new Recent<>(10_000);

  OAuth(Accounts accounts, Consumer<Account> onGrant, Journal journal, Clock clock) {
    super("fcm-oauth", 100, journal, clock);
    this.accounts = accounts;
    this.onGrant = onGrant;
  }

  void expire(String app) {
    grants.replaceAll(
        grant ->
            grant.account().name().equals(app)
                ? new Grant(grant.account(), grant.key(), Instant.EPOCH)
                : grant);
  }

  /** The account whose access token the request bears. */
  Account bearerOf(Request request, Attempt attempt) throws Refusal {
    Grant grant = grants.get(requireNonNullElse(request.authorization("Bearer"), ""));
    if (grant == null) {
      throw new Refusal(401, null, "The request has no valid OAuth 2 access token");
    }
    Account account = grant.account();
    attempt.from(account);
    Refusal.unless(now().isBefore(grant.expiry()), 401, null, "The access token has expired");
    Refusal.unless(
        !account.isRevoked(Credential.FCM) && grant.key().equals(account.fcmKeyId()),
        401,
        null,
        "The service account's key has been revoked");
    return account;
  }

  @Override
  protected Supplier<Response> examine(Exchange exchange, Attempt attempt) throws Refusal {
    attempt.deliversNothing();
    Request request = exchange.request();
    Map<String, String> form = request.form();
    Refusal.unless(
        request.method().equals("POST")
            && "urn:ietf:params:oauth:grant-type:jwt-bearer".equals(form.get("grant_type")),
        400,
        "unsupported_grant_type",
        "Expected a POSTed form with the jwt-bearer grant type");
    Jwt jwt =
        Jwt.parse(form.getOrDefault("assertion", ""))
            .orElseThrow(() -> new Refusal(400, "invalid_request", "The assertion is not a JWT"));
    Account account =
        accounts
            .find(each -> each.clientEmail().equals(jwt.claims().path("iss").asText()))
            .orElseThrow(() -> new Refusal(400, "invalid_grant", "No service account matches iss"));
    attempt.from(account);
    check(jwt, account);
    return () -> grant(account);
  }

  @Override
  protected Response render(Refusal refusal, Request request) {
    return Response.json(
        refusal.status(),
        Json.object()
            .put("error", requireNonNullElse(refusal.reason(), "internal_failure"))
            .put("error_description", refusal.detail()));
  }

  private void check(Jwt jwt, Account account) throws Refusal {
    require(
        jwt.isRs256By(account.fcmPublicKey()) && !account.isRevoked(Credential.FCM),
        "Invalid JWT Signature.");
    require(
        jwt.header().path("kid").asText(account.fcmKeyId()).equals(account.fcmKeyId()),
        "kid is not the key's private_key_id");
    require(jwt.claims().path("aud").asText().equals(AUDIENCE), "aud must be " + AUDIENCE);
    Instant issued = jwt.time("iat");
    Instant expiry = jwt.time("exp");
    require(
        issued.isBefore(now().plus(CLOCK_SKEW))
            && expiry.isAfter(now())
            && !expiry.isAfter(issued.plus(LIFE).plus(CLOCK_SKEW)),
        "iat and exp must span the present and at most an hour");
    Refusal.unless(
        Arrays.stream(jwt.claims().path("scope").asText().split(" ", -1))
            .anyMatch(SCOPES::contains),
        400,
        "invalid_scope",
        "No scope allows messaging");
  }

  private Response grant(Account account) {
    String accessToken = "simulated." + Keys.randomHex(24);
    grants.put(accessToken, new Grant(account, account.fcmKeyId(), now().plus(LIFE)));
    countAuthToken(account);
    onGrant.accept(account);
    return Response.json(
        200,
        Json.object()
            .put("access_token", accessToken)
            .put("expires_in", LIFE.toSeconds() - 1)
            .put("token_type", "Bearer"));
  }

  private static void require(boolean condition, String detail) throws Refusal {
    Refusal.unless(condition, 400, "invalid_grant", detail);
  }
}
