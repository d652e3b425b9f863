package dev.belfry.dispatch.payload;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Notification;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The text that a person reads. */
public record Wording(@Nullable String title, @Nullable String subtitle, @Nullable String body) {
  /** With no title, a group's name is the title and the sender's leads the body; else theirs is. */
  public static Wording of(Notification content, Cut cut) {
    String title = cut.optional(content.title());
    String body = cut.optional(content.body());
    if (title == null) {
      String sender = content.sender() == null ? null : cut.optional(content.sender().name());
      String group = content.group() == null ? null : cut.optional(content.group().name());
      title = group != null ? group : sender;
      if (group != null && sender != null) {
        body = body == null ? sender : sender + ": " + body;
      }
    }
    return new Wording(title, cut.optional(content.subtitle()), body);
  }

  /** Reads an object with these three fields, or a text that is the body alone. */
  public static Wording in(JsonNode alert) {
    return new Wording(
        JsonText.first(alert, "/title"),
        JsonText.first(alert, "/subtitle"),
        JsonText.first(alert, "/body", ""));
  }

  boolean isEmpty() {
    return title == null && subtitle == null && body == null;
  }

  boolean isBlank() {
    return join("", title, subtitle, body).isEmpty();
  }

  /** For a medium that has only a body: one line or paragraph for each part that is present. */
  public static String join(String separator, @Nullable String... parts) {
    StringJoiner joined = new StringJoiner(separator);
    for (String part : parts) {
      if (part != null && !part.isBlank()) {
        joined.add(part);
      }
    }
    return joined.toString();
  }

  /** For a medium that has no subtitle: it becomes the body's first line. */
  public @Nullable String bodyWithSubtitle() {
    return subtitle == null ? body : body == null ? subtitle : subtitle + "\n" + body;
  }
}
