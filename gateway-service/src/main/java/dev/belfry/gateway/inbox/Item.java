package dev.belfry.gateway.inbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Channel;
import dev.belfry.contract.Group;
import dev.belfry.contract.Json;
import dev.belfry.contract.Localization;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Sender;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.templates.Variants;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A notification in an inbox.
 *
 * @param position rises with each item of one user
 * @param content the fields that an app needs to draw it
 */
record Item(
    String id,
    long position,
    Instant createdAt,
    @Nullable Instant readAt,
    @Nullable Instant archivedAt,
    String content) {

  /** What may be a number that clients cannot read, as the first release could store. */
  private static final Pattern OUTSIZED_NUMBER = Pattern.compile("E[+-]\\d{5}|(?<!\\d)\\d{500}");

  private record Content(
      @Nullable String title,
      @Nullable String subtitle,
      @Nullable String body,
      @Nullable Localization localization,
      @Nullable String category,
      @Nullable String thread,
      @Nullable Sender sender,
      @Nullable Group group,
      @Nullable String link,
      @Nullable String imageUrl,
      @Nullable String videoUrl,
      @Nullable String actions,
      @Nullable ObjectNode data) {}

  static String contentOf(Delivery delivery) {
    Notification shown =
        Variants.apply(delivery.message(), Channel.INBOX, delivery.device().locale());
    Content content =
        new Content(
            shown.title(),
            shown.subtitle(),
            shown.body(),
            shown.localization(),
            shown.category(),
            shown.thread(),
            shown.sender(),
            shown.group(),
            shown.link(),
            shown.imageUrl(),
            shown.videoUrl(),
            shown.actions(),
            shown.data());
    return new String(Json.write(content), UTF_8);
  }

  static Item read(ResultSet row) throws SQLException {
    return new Item(
        row.getString("notification_id"),
        row.getLong("position"),
        Sql.instant(row, "created_at"),
        Sql.optionalInstant(row, "read_at"),
        Sql.optionalInstant(row, "archived_at"),
        row.getString("content"));
  }

  /** The content is passed on as text, since as a tree it could take thirty times its size. */
  String toJson() {
    ObjectNode marks =
        Json.object().put("read", readAt != null).put("archived", archivedAt != null);
    if (readAt != null) {
      marks.put("readAt", readAt.toString());
    }
    return Stream.of(
            Json.object().put("id", id).put("createdAt", createdAt.toString()).toString(),
            OUTSIZED_NUMBER.matcher(content).find() ? Json.readStored(content).toString() : content,
            marks.toString())
        .map(object -> object.substring(1, object.length() - 1))
        .filter(fields -> !fields.isEmpty())
        .collect(Collectors.joining(",", "{", "}"));
  }
}
