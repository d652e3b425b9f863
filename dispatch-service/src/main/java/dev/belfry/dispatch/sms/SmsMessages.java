package dev.belfry.dispatch.sms;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.dispatch.payload.Cut;
import dev.belfry.dispatch.payload.Push;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Wording;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.AppSettings;
import java.time.Instant;
import java.util.Map;
import java.util.regex.Pattern;

/** Renders a delivery as the form that Twilio takes. */
final class SmsMessages {
  /** In UTF-16 units. */
  private static final int LIMIT = 1600;

  private static final Pattern MESSAGING_SERVICE = Pattern.compile("MG\\p{XDigit}{32}");
  private static final long LONGEST_VALIDITY = 36_000;

  /** A message needs a moment in Twilio's queue, even one that is for now or never. */
  private static final long SHORTEST_VALIDITY = 10;

  private SmsMessages() {}

  /** Throws {@link Unsendable} if it cannot be sent as it is. */
  static Rendered render(Delivery delivery, AppSettings app, Instant now) {
    Push push = new Push(delivery, app);
    push.requireText();
    String text = push.fit(cut -> text(push.content(), cut), String::length, LIMIT);
    String from = requireNonNull(app.sms(), "The app has no sms settings").from();
    ObjectNode form =
        Json.object()
            .put("To", delivery.device().address().token())
            .put(MESSAGING_SERVICE.matcher(from).matches() ? "MessagingServiceSid" : "From", from)
            .put("Body", text);
    long validity = Math.max(SHORTEST_VALIDITY, push.secondsToLive(now));
    if (validity < LONGEST_VALIDITY) {
      form.put("ValidityPeriod", Long.toString(validity));
    }
    return new Rendered(Map.of(), form, text.length(), LIMIT, push.warnings());
  }

  /** The link is never shortened, since half of one leads nowhere. */
  private static String text(Notification content, Cut cut) {
    Wording wording = Wording.of(content, cut);
    return Wording.join("\n", wording.title(), wording.subtitle(), wording.body(), content.link());
  }
}
