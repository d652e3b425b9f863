package dev.belfry.preference.digests;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Group;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Sender;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Variant;
import dev.belfry.settings.DigestSettings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Writes a digest: the latest event, with the app's text for many in place of its own. */
final class DigestText {
  private DigestText() {}

  /**
   * Makes the message.
   *
   * @param count the window's events, with the first, which was sent at once
   * @param settings absent if the category has stopped having digests since
   */
  static Message write(
      UUID window, Message latest, int count, @Nullable DigestSettings settings, Instant now) {
    // "Sam and 1 others" reads badly, and a lone event says it best itself.
    Message text = settings == null || count <= 2 ? latest : summary(latest, count, settings);
    return new Message(
        latest.app(),
        Gathered.notificationId(window),
        text.content(),
        latest.lane(),
        latest.acceptedAt(),
        now,
        text.variants(),
        latest.traceparent());
  }

  private static Message summary(Message latest, int count, DigestSettings settings) {
    Notification event = latest.content();
    Variant plain =
        variant(
            null,
            new DigestSettings.Translation(settings.title(), settings.body(), null),
            event,
            count,
            settings);
    List<Variant> variants = new ArrayList<>(List.of(plain));
    settings
        .locales()
        .forEach((locale, text) -> variants.add(variant(locale, text, event, count, settings)));

    ObjectNode data = event.data() == null ? Json.object() : event.data().deepCopy();
    Notification content =
        event.toBuilder()
            .title(plain.title())
            .subtitle(null)
            .body(plain.body())
            .template(null)
            .localization(null)
            .data(data.put("digestCount", count))
            .build();
    return latest.with(content, variants.size() > 1 ? variants : null);
  }

  private static Variant variant(
      @Nullable String locale,
      DigestSettings.Translation text,
      Notification event,
      int count,
      DigestSettings settings) {
    Sender sender = event.sender();
    Group group = event.group();
    String someone = requireNonNullElse(text.unknownSender(), settings.unknownSender());
    Map<String, String> values =
        Map.of(
            "count", Integer.toString(count),
            "others", Integer.toString(count - 1),
            "sender", requireNonNullElse(sender == null ? null : sender.name(), someone),
            "group", requireNonNullElse(group == null ? null : group.name(), ""));
    String title = text.title() != null ? text.title() : settings.title();
    return new Variant(
        null,
        locale,
        title == null ? event.title() : fill(title, values),
        null,
        fill(text.body(), values),
        null);
  }

  /** One pass, so that a name which looks like a placeholder stays a name. */
  private static String fill(String text, Map<String, String> values) {
    return DigestSettings.PLACEHOLDER
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(requireNonNull(values.get(found.group(1)))));
  }
}
