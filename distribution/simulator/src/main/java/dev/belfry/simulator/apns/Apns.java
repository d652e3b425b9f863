package dev.belfry.simulator.apns;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.simulator.credentials.Account;
import dev.belfry.simulator.credentials.Accounts;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.credentials.Keys;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.standin.Attempt;
import dev.belfry.simulator.standin.Recent;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.standin.StandIn;
import dev.belfry.simulator.wire.Connection;
import dev.belfry.simulator.wire.Endpoint;
import dev.belfry.simulator.wire.Exchange;
import dev.belfry.simulator.wire.Json;
import dev.belfry.simulator.wire.Request;
import dev.belfry.simulator.wire.Response;
import io.netty.channel.Channel;
import io.netty.util.AttributeKey;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/** APNs, with production and sandbox on separate ports and one script for both. */
public final class Apns extends StandIn {
  private static final String PATH = "/3/device/";
  private static final AttributeKey<ApnsEnvironment> ENVIRONMENT =
      AttributeKey.valueOf(Apns.class, "environment");
  private static final AttributeKey<Optional<X509Certificate>> CERTIFICATE =
      AttributeKey.valueOf(Apns.class, "certificate");

  private final Accounts accounts;
  private final ProviderTokens providerTokens;
  private final Recent<ApnsEnvironment> environments = new Recent<>(200_000);

  public Apns(Accounts accounts, Journal journal, Clock clock) {
    super("apns", 1000, journal, clock);
    this.accounts = accounts;
    this.providerTokens = new ProviderTokens(accounts, this::countAuthToken);
  }

  /** A device token that works in both environments. */
  public String newToken() {
    return Keys.randomHex(32);
  }

  public String newToken(ApnsEnvironment environment) {
    String token = newToken();
    declare(token, environment);
    return token;
  }

  /** Has the other environment answer {@code BadDeviceToken} for this token. */
  public void declare(String token, ApnsEnvironment environment) {
    environments.put(token.toLowerCase(Locale.ROOT), environment);
  }

  /** Answers {@code ExpiredProviderToken} to every JWT that the app has used so far. */
  public void expireJwts(String app) {
    providerTokens.expire(app);
  }

  /** What serves one environment's port. */
  public Endpoint endpoint(ApnsEnvironment environment) {
    return new Endpoint() {
      @Override
      public int initialStreams() {
        return 1;
      }

      @Override
      public void opened(Connection connection) {
        Optional<X509Certificate> certificate = Optional.ofNullable(connection.clientCertificate());
        connection.channel().attr(ENVIRONMENT).set(environment);
        connection.channel().attr(CERTIFICATE).set(certificate);
        Apns.this.opened(connection);
      }

      @Override
      public void streamRefused() {
        Apns.this.streamRefused();
      }

      @Override
      public void handle(Exchange exchange) {
        Apns.this.handle(exchange);
      }
    };
  }

  @Override
  protected Supplier<Response> examine(Exchange exchange, Attempt attempt) throws Refusal {
    Request request = exchange.request();
    Channel channel = exchange.connection().channel();
    ApnsEnvironment environment = channel.attr(ENVIRONMENT).get();
    attempt.in(environment.label());
    Refusal.unless(
        request.path().startsWith(PATH), 404, "BadPath", "The path must be /3/device/<token>");
    String token = request.path().substring(PATH.length());
    String payload = request.text();
    attempt.to(token, payload);
    Refusal.unless(
        request.method().equals("POST"), 405, "MethodNotAllowed", "The method must be POST");
    Optional<X509Certificate> certificate = channel.attr(CERTIFICATE).get();
    Account account =
        certificate.isPresent()
            ? holderOf(certificate.get(), attempt)
            : providerTokens.authenticate(exchange, attempt, now());
    // A connection has one stream until it has shown a valid credential.
    exchange.connection().limitStreams(streamLimit());
    ApnsRules.check(request, token, payload, account, certificate.isPresent());
    ApnsEnvironment declared = environments.get(token.toLowerCase(Locale.ROOT));
    Refusal.unless(
        declared == null || declared == environment,
        400,
        "BadDeviceToken",
        "The token belongs to the other environment");
    return () -> {
      Response accepted = new Response(200, Map.of("apns-id", idOf(request)), "");
      return environment == ApnsEnvironment.SANDBOX
          ? accepted.with("apns-unique-id", UUID.randomUUID().toString())
          : accepted;
    };
  }

  @Override
  protected Response render(Refusal refusal, Request request) {
    ObjectNode body = Json.object();
    if (refusal.reason() != null) {
      body.put("reason", refusal.reason());
    }
    if (refusal.status() == 410) {
      JsonNode since = refusal.particulars();
      body.put("timestamp", since == null ? now().toEpochMilli() : since.asLong());
    }
    return Response.json(refusal.status(), body).with("apns-id", idOf(request));
  }

  private Account holderOf(X509Certificate certificate, Attempt attempt) throws Refusal {
    String serial = certificate.getSerialNumber().toString();
    Account account =
        accounts
            .find(each -> each.fingerprint(Credential.APNS_CERTIFICATE).equals(serial))
            .orElseThrow(
                () -> new Refusal(403, "BadCertificate", "The certificate has been replaced"));
    attempt.from(account);
    Refusal.unless(
        !account.isRevoked(Credential.APNS_CERTIFICATE),
        403,
        "BadCertificate",
        "The certificate has been revoked");
    return account;
  }

  private static String idOf(Request request) {
    String id = request.header("apns-id");
    return id != null && ApnsRules.isId(id) ? id : UUID.randomUUID().toString();
  }
}
