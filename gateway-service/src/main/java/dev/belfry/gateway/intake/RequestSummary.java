package dev.belfry.gateway.intake;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.pipeline.Message;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * What the history keeps of a request. None of it is message text.
 *
 * @param dueAt for {@code sendAtLocal}, when that time comes in the last zone
 * @param audience the form of its {@code to}
 * @param listed how many users or devices it named
 */
public record RequestSummary(
    Instant acceptedAt,
    Instant dueAt,
    Kind kind,
    @Nullable String category,
    @Nullable String template,
    String audience,
    @Nullable Integer listed) {
  private static final int MOST_COUNTED_ON_DEMAND = 100;
  private static final ZoneOffset LAST_ZONE = ZoneOffset.ofHours(-12);

  public static RequestSummary of(Message message, Audience to) {
    Notification content = message.content();
    LocalDateTime local = content.sendAtLocal();
    Instant last = local == null ? message.dueAt() : local.toInstant(LAST_ZONE);
    Integer listed = null;
    String audience;
    if (to instanceof Audience.Users users) {
      audience = "users";
      listed = users.users().size();
    } else if (to instanceof Audience.Devices devices) {
      audience = "devices";
      listed = devices.devices().size();
    } else {
      audience =
          to instanceof Audience.Topic
              ? "topic"
              : to instanceof Audience.Segment ? "segment" : "everyone";
    }
    return new RequestSummary(
        message.acceptedAt(),
        last.isAfter(message.dueAt()) ? last : message.dueAt(),
        content.kind(),
        content.category(),
        content.template(),
        audience,
        listed);
  }

  public boolean large() {
    return listed == null || listed > MOST_COUNTED_ON_DEMAND;
  }
}
