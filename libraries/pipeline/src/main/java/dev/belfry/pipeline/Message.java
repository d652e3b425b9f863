package dev.belfry.pipeline;

import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An accepted notification: the part that is the same for all of its recipients.
 *
 * @param content the request without its id, app and audience, and with avatars as links
 * @param dueAt where its time to live starts
 * @param variants a template's filled texts; absent if there is no template
 * @param traceparent the W3C trace context to continue
 */
public record Message(
    String app,
    String id,
    Notification content,
    Lane lane,
    Instant acceptedAt,
    Instant dueAt,
    @Nullable List<Variant> variants,
    @Nullable String traceparent) {

  private static final Duration DEFAULT_TTL = Duration.ofDays(1);
  private static final Duration CALL_TTL = Duration.ofSeconds(30);

  /** How long "now" lasts for a ttl of 0: the pipeline's own transit must not use it up. */
  private static final Duration NOW = Duration.ofSeconds(30);

  public Duration timeToLive() {
    Integer ttl = content.ttl();
    if (ttl != null) {
      return Duration.ofSeconds(ttl);
    }
    return content.kind() == Kind.VOIP ? CALL_TTL : DEFAULT_TTL;
  }

  /** Whether it gets one try, which the provider must not store. */
  public boolean nowOrNever() {
    return timeToLive().isZero();
  }

  public Instant expiresAt() {
    return dueAt.plus(nowOrNever() ? NOW : timeToLive());
  }

  public boolean expiredAt(Instant now) {
    return !now.isBefore(expiresAt());
  }

  /** The same message with its time to live starting at {@code due}. */
  public Message dueFrom(Instant due) {
    return new Message(app, id, content, lane, acceptedAt, due, variants, traceparent);
  }

  public Message inLane(Lane lane) {
    return new Message(app, id, content, lane, acceptedAt, dueAt, variants, traceparent);
  }

  public Message tracedBy(String traceparent) {
    return new Message(app, id, content, lane, acceptedAt, dueAt, variants, traceparent);
  }

  public Message with(Notification content, @Nullable List<Variant> variants) {
    return new Message(app, id, content, lane, acceptedAt, dueAt, variants, traceparent);
  }
}
