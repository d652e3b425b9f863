package dev.belfry.simulator.webpush;

import dev.belfry.simulator.credentials.Account;
import dev.belfry.simulator.credentials.Accounts;
import dev.belfry.simulator.credentials.Keys;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.standin.Attempt;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.standin.StandIn;
import dev.belfry.simulator.wire.Exchange;
import dev.belfry.simulator.wire.Json;
import dev.belfry.simulator.wire.Request;
import dev.belfry.simulator.wire.Response;
import java.security.GeneralSecurityException;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A browser's push service and the browser behind it, so it refuses what cannot be decrypted. */
public final class WebPush extends StandIn {
  private static final Pattern PATH = Pattern.compile("/push/([^/]+)/([A-Za-z0-9_-]{151})");
  private static final Pattern TTL = Pattern.compile("[0-9]{1,18}");
  private static final Pattern TOPIC = Pattern.compile("[A-Za-z0-9_-]{0,32}");
  private static final Set<String> URGENCIES = Set.of("very-low", "low", "normal", "high");
  private static final long LONGEST_TTL = Duration.ofDays(30).toSeconds();

  private final Accounts accounts;
  private final Supplier<String> origin;
  private final Vapid vapid;

  public WebPush(Accounts accounts, Supplier<String> origin, Journal journal, Clock clock) {
    super("web-push", 100, journal, clock);
    this.accounts = accounts;
    this.origin = origin;
    this.vapid = new Vapid(this::countAuthToken);
  }

  /**
   * A subscription bound to the app's VAPID key. Its endpoint is its token in rules and the
   * journal.
   */
  public Subscription subscribe(String app) {
    return Browser.create()
        .subscribeUnder(origin.get() + "/push/" + accounts.open(app).name() + "/");
  }

  @Override
  protected Supplier<Response> examine(Exchange exchange, Attempt attempt) throws Refusal {
    Request request = exchange.request();
    attempt.to(origin.get() + request.path(), "");
    Matcher path = PATH.matcher(request.path());
    boolean wellFormed = path.matches();
    Account account =
        accounts
            .find(each -> wellFormed && each.name().equals(path.group(1)))
            .orElseThrow(() -> new Refusal(404, "BadPath", "No such subscription"));
    attempt.from(account);
    Refusal.unless(
        request.method().equals("POST"), 405, "MethodNotAllowed", "The method must be POST");
    vapid.check(request, account, origin.get(), now());
    Map<String, String> headers = request.headers();
    String ttl = headers.getOrDefault("ttl", "");
    Refusal.unless(TTL.matcher(ttl).matches(), 400, "BadTtl", "TTL must be a number of seconds");
    Refusal.unless(
        URGENCIES.contains(headers.getOrDefault("urgency", "normal")),
        400,
        "BadUrgency",
        "Urgency must be very-low, low, normal or high");
    String topic = headers.getOrDefault("topic", "");
    Refusal.unless(
        TOPIC.matcher(topic).matches() && topic.length() % 4 != 1,
        400,
        "BadWebPushTopic",
        "Topic must be base64url of at most 32 characters");
    Refusal.unless(request.size() <= 4096, 413, "PayloadTooLarge", "The body is over 4096 bytes");
    if (request.size() > 0) {
      attempt.reveal(decrypt(request, Browser.fromEndpoint(path.group(2)), account));
    }
    return () ->
        Response.empty(201)
            .with("location", origin.get() + "/messages/" + UUID.randomUUID())
            .with("ttl", Long.toString(Math.min(Long.parseLong(ttl), LONGEST_TTL)));
  }

  @Override
  protected Response render(Refusal refusal, Request request) {
    return Response.json(
        refusal.status(),
        Json.object().put("reason", refusal.reason()).put("message", refusal.detail()));
  }

  private static String decrypt(Request request, Browser browser, Account account) throws Refusal {
    Refusal.unless(
        "aes128gcm".equals(request.header("content-encoding")),
        400,
        "BadWebPushRequest",
        "Content-Encoding must be aes128gcm");
    byte[] body = request.bytes();
    try {
      Refusal.unless(
          !Keys.base64Url(Browser.senderOf(body)).equals(account.vapidPublicKey()),
          400,
          "BadWebPushRequest",
          "The VAPID key must not be the encryption key");
      return browser.decrypt(body);
    } catch (GeneralSecurityException e) {
      throw new Refusal(
          400, "BadWebPushRequest", "The body cannot be decrypted: " + e.getMessage());
    }
  }
}
