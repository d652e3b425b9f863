package dev.belfry.simulator.fcm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.credentials.Account;
import dev.belfry.simulator.credentials.Accounts;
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
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** FCM HTTP v1. Google's token endpoint shares its port. */
public final class Fcm extends StandIn {
  private static final Pattern PATH = Pattern.compile("/v1/projects/([^/]+)/messages(?::|%3A)send");

  private final OAuth oauth;
  private final Recent<String> owners = new Recent<>(200_000);
  private final AtomicLong messageIds = new AtomicLong();

  public Fcm(Accounts accounts, Journal journal, Clock clock) {
    super("fcm", 100, journal, clock);
    this.oauth = new OAuth(accounts, this::countAuthToken, journal, clock);
  }

  /** A registration token that works for every app. */
  public String newToken() {
    return newInstallationId() + ":APA91b" + Keys.base64Url(Keys.randomBytes(100));
  }

  public String newInstallationId() {
    return "f" + Keys.base64Url(Keys.randomBytes(16)).substring(0, 21);
  }

  /** Answers {@code SENDER_ID_MISMATCH} when another app sends to this token. */
  public void declare(String token, String app) {
    owners.put(token, app);
  }

  /** Answers 401 to every access token that the app has been granted so far. */
  public void expireAccessTokens(String app) {
    oauth.expire(app);
  }

  public OAuth oauth() {
    return oauth;
  }

  @Override
  public void handle(Exchange exchange) {
    if (exchange.request().path().equals(OAuth.PATH)) {
      oauth.handle(exchange);
    } else {
      super.handle(exchange);
    }
  }

  @Override
  protected Supplier<Response> examine(Exchange exchange, Attempt attempt) throws Refusal {
    Request request = exchange.request();
    String text = request.text();
    JsonNode body = Json.parse(text);
    String target = FcmRules.targetOf(body);
    attempt.to(target, text);
    Matcher path = PATH.matcher(request.path());
    Refusal.unless(
        request.method().equals("POST") && path.matches(),
        404,
        null,
        "Expected POST /v1/projects/<id>/messages:send");
    Account account = oauth.bearerOf(request, attempt);
    Refusal.unless(
        account.projectId().equals(path.group(1)),
        403,
        null,
        "The service account may not send for this project");
    Refusal.unless(
        request.hasContentType("application/json") && body.isObject(),
        400,
        null,
        "Invalid JSON payload received.");
    FcmRules.check(body);
    String owner = owners.get(target);
    Refusal.unless(
        owner == null || owner.equals(account.name()),
        403,
        "SENDER_ID_MISMATCH",
        "SenderId mismatch");
    if (body.path("validate_only").asBoolean() || body.path("validateOnly").asBoolean()) {
      attempt.deliversNothing();
    }
    return () ->
        Response.json(
            200,
            Json.object()
                .put(
                    "name",
                    "projects/"
                        + account.projectId()
                        + "/messages/0:"
                        + messageIds.incrementAndGet()));
  }

  @Override
  protected Response render(Refusal refusal, Request request) {
    return FcmErrors.render(refusal);
  }
}
