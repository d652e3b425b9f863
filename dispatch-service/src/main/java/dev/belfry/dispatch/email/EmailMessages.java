package dev.belfry.dispatch.email;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Channel;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.dispatch.payload.Cut;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Push;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Wording;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Variant;
import dev.belfry.pipeline.templates.Variants;
import dev.belfry.pipeline.unsubscribe.UnsubscribeLinks;
import dev.belfry.settings.App;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.EmailSettings;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Renders one app's deliveries as emails: headers, and a body of subject, text and html. */
final class EmailMessages {
  /** Of both parts together, before their transfer encoding. Mail servers take several times it. */
  private static final int LIMIT = 1 << 20;

  private static final Cut SUBJECT = Cut.to(200);
  private static final Cut SUBJECT_FROM_BODY = Cut.to(78);

  /** A header's line holds 998 bytes, and a URL cannot be folded. */
  private static final int LONGEST_HEADER_URL = 970;

  private final AppSettings app;
  private final Mailbox from;
  private final @Nullable Mailbox replyTo;
  private final UnsubscribeLinks links;

  /** Throws {@link BadSetting} if the app's addresses are malformed. */
  EmailMessages(App app, UnsubscribeLinks links) {
    EmailSettings email = requireNonNull(app.settings().email(), "The app has no email settings");
    String section = "belfry.apps." + app.name() + ".email.";
    this.app = app.settings();
    this.from = Mailbox.parse(section + "from", email.from());
    this.replyTo =
        email.replyTo() == null ? null : Mailbox.parse(section + "reply-to", email.replyTo());
    this.links = links;
  }

  Mailbox from() {
    return from;
  }

  /** Throws {@link Unsendable} if it cannot be sent as it is. */
  Rendered render(Delivery delivery) {
    Push push = new Push(delivery, app);
    Variant variant = Variants.pick(delivery.message(), Channel.EMAIL, delivery.device().locale());
    String html = variant == null ? null : variant.html();
    if (html == null || push.content().kind() != Kind.ALERT) {
      push.requireText();
    }
    String unsubscribe = links.url(delivery, app).orElse(null);
    ObjectNode body =
        push.fit(cut -> body(push.content(), html, unsubscribe, cut), EmailMessages::size, LIMIT);
    Map<String, String> headers = headers(delivery, body.path("subject").asText(), unsubscribe);
    return new Rendered(headers, body, size(body), LIMIT, push.warnings());
  }

  private Map<String, String> headers(
      Delivery delivery, String subject, @Nullable String unsubscribe) {
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put("From", from.header());
    headers.put("To", delivery.device().address().token());
    if (replyTo != null) {
      headers.put("Reply-To", replyTo.header());
    }
    headers.put("Subject", HeaderText.subject(subject));
    // The same for every try, so that a mailbox can drop a repeat.
    headers.put("Message-ID", "<" + delivery.id() + "@" + from.domain() + ">");
    headers.put("Auto-Submitted", "auto-generated");
    if (unsubscribe != null && unsubscribe.length() <= LONGEST_HEADER_URL) {
      headers.put("List-Unsubscribe", "<" + unsubscribe + ">");
      headers.put("List-Unsubscribe-Post", "List-Unsubscribe=One-Click");
    }
    return headers;
  }

  private static ObjectNode body(
      Notification content, @Nullable String ownHtml, @Nullable String unsubscribe, Cut cut) {
    Wording wording = Wording.of(content, cut);
    ObjectNode body = Json.object().put("subject", subject(wording));
    String words = wording.bodyWithSubtitle();
    // Where a template has HTML and no text, a part with only the title would hide the message.
    if (words != null || ownHtml == null) {
      body.put(
          "text",
          Wording.join(
              "\n\n",
              words != null ? words : wording.title(),
              content.videoUrl(),
              content.link(),
              unsubscribe == null ? null : "Unsubscribe: " + unsubscribe));
    }
    String html = ownHtml != null ? ownHtml : EmailHtml.plain(wording, content);
    return body.put(
        "html", unsubscribe == null ? html : EmailHtml.withUnsubscribe(html, unsubscribe));
  }

  private static String subject(Wording wording) {
    return wording.title() != null
        ? SUBJECT.apply(HeaderText.oneLine(wording.title()))
        : SUBJECT_FROM_BODY.apply(
            HeaderText.oneLine(requireNonNullElse(wording.bodyWithSubtitle(), "")));
  }

  private static int size(ObjectNode body) {
    return JsonText.bytes(body.path("text").asText()) + JsonText.bytes(body.path("html").asText());
  }
}
