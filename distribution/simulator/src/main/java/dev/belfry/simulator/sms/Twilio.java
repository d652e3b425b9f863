package dev.belfry.simulator.sms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.simulator.credentials.Account;
import dev.belfry.simulator.credentials.Accounts;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.credentials.Keys;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.standin.Attempt;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.standin.StandIn;
import dev.belfry.simulator.wire.Exchange;
import dev.belfry.simulator.wire.Json;
import dev.belfry.simulator.wire.Request;
import dev.belfry.simulator.wire.Response;
import java.time.Clock;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Twilio's Messages API. Its reasons are Twilio's numeric error codes. */
public final class Twilio extends StandIn {
  private static final Pattern PATH =
      Pattern.compile("/2010-04-01/Accounts/([^/]+)/Messages\\.json");
  private static final Pattern NUMBER = Pattern.compile("\\+[1-9][0-9]{6,14}");
  private static final Pattern CODE = Pattern.compile("[0-9]{1,9}");
  private static final int MAX_CHARACTERS = 1600;

  private final Accounts accounts;

  public Twilio(Accounts accounts, Journal journal, Clock clock) {
    super("sms", 100, journal, clock);
    this.accounts = accounts;
  }

  /** A random number under the country code 999, which is assigned to no country. */
  public String newNumber() {
    return "+999" + ThreadLocalRandom.current().nextLong(10_000_000_000L, 100_000_000_000L);
  }

  @Override
  protected Supplier<Response> examine(Exchange exchange, Attempt attempt) throws Refusal {
    Request request = exchange.request();
    Map<String, String> form = request.form();
    String to = form.getOrDefault("To", "");
    attempt.to(to, Json.of(form).toString());
    Matcher path = PATH.matcher(request.path());
    Refusal.unless(path.matches(), 404, "20404", "The requested resource was not found");
    Refusal.unless(request.method().equals("POST"), 405, "20004", "Method not allowed");
    Account account =
        accounts
            .find(each -> each.accountSid().equals(path.group(1)))
            .orElseThrow(() -> new Refusal(401, "20003", "No such account"));
    attempt.from(account);
    String expected =
        Base64.getEncoder()
            .encodeToString((account.accountSid() + ":" + account.smsAuthToken()).getBytes(UTF_8));
    Refusal.unless(
        expected.equals(request.authorization("Basic")) && !account.isRevoked(Credential.SMS),
        401,
        "20003",
        "Authenticate");
    String text = form.getOrDefault("Body", "");
    Refusal.unless(!to.isEmpty(), 400, "21604", "To is required");
    Refusal.unless(NUMBER.matcher(to).matches(), 400, "21211", "To is not a valid phone number");
    Refusal.unless(
        form.containsKey("From") || form.containsKey("MessagingServiceSid"),
        400,
        "21603",
        "From or MessagingServiceSid is required");
    Refusal.unless(
        !text.isEmpty() || form.containsKey("MediaUrl"), 400, "21602", "Body is required");
    Refusal.unless(text.length() <= MAX_CHARACTERS, 400, "21617", "Body is over 1600 characters");
    return () ->
        Response.json(
            201,
            Json.object()
                .put("sid", "SM" + Keys.randomHex(16))
                .put("account_sid", account.accountSid())
                .put("to", to)
                .put("from", form.get("From"))
                .put("body", text)
                .put("status", "queued")
                .putNull("error_code"));
  }

  @Override
  protected Response render(Refusal refusal, Request request) {
    String reason = requireNonNullElse(refusal.reason(), "");
    int code =
        CODE.matcher(reason).matches() ? Integer.parseInt(reason) : 20_000 + refusal.status();
    return Response.json(
        refusal.status(),
        Json.object()
            .put("code", code)
            .put("message", refusal.detail())
            .put("more_info", "https://www.twilio.com/docs/errors/" + code)
            .put("status", refusal.status()));
  }
}
