package dev.belfry.dispatch.engine;

import dev.belfry.dispatch.protection.Sent;
import dev.belfry.dispatch.retries.Effects;
import dev.belfry.dispatch.retries.Reactions;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.timers.Timer;
import dev.belfry.pipeline.Delivery;
import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One delivery in hand. Its stage, its sender and the writer own it in turn. */
final class Job {
  final Delivery delivery;
  final UUID id;
  final Outbox outbox;

  /** Absent if it replaces nothing. */
  final @Nullable UUID collapseKey;

  /** Whom its limits and its failures are counted against. */
  final String owner;

  /** Its batch waits for this: the job has ended, or a timer would repeat it. */
  final CompletableFuture<Void> safe = new CompletableFuture<>();

  final CompletableFuture<Void> ended = new CompletableFuture<>();

  String origin = Transport.SOLE_ORIGIN;
  long queuedNanos;
  long sentNanos;
  Instant sentAt = Instant.EPOCH;

  /** The breaker's round when it was sent. */
  int round;

  /** Whether it has had its one prompt resend after a broken connection. */
  boolean resent;

  /**
   * Stored for a slow request, to send it again if this process dies. Once it is set the batch no
   * longer waits, so the job's effects need an outbox of their own.
   */
  @Nullable Timer recoveryTimer;

  /** Whether it has been given to its provider. */
  volatile boolean started;

  /** Its end, if it was withdrawn while it was in hand. */
  volatile @Nullable Effects withdrawn;

  /** The next job that came with its collapse key. */
  volatile @Nullable Job successor;

  Job(Delivery delivery, Outbox outbox) {
    this.delivery = delivery;
    this.id = delivery.id();
    this.outbox = outbox;
    this.collapseKey = CollapseKeys.key(delivery);
    this.owner = Sent.ownerOf(delivery);
  }

  /** Whether it has waited on disk or lost its connection, and so goes ahead. */
  boolean returned() {
    return resent || delivery.attempt().waiting();
  }

  /** How it ends if it must no longer be sent. */
  @Nullable Effects endUnsent(Instant now) {
    for (Job later = successor; later != null && withdrawn == null; later = later.successor) {
      if (later.started) {
        return Effects.collapsed(delivery, later.delivery.notificationId(), now);
      }
    }
    return withdrawn == null && delivery.message().expiredAt(now)
        ? Reactions.expired(delivery, null, now)
        : withdrawn;
  }

  Sent sent() {
    return new Sent(owner, delivery.deviceId(), round, sentAt);
  }

  /** A job equals only itself. */
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  /** Cheaper than the first call of an object's own hash code. */
  @Override
  public int hashCode() {
    return id.hashCode();
  }

  /** Publishes effects that need no timer, and ends. */
  void end(Effects effects) {
    try {
      effects.publish(delivery, outbox);
      end();
    } catch (RuntimeException e) {
      fail(e);
    }
  }

  void end() {
    ended.complete(null);
    safe.complete(null);
  }

  /** Has its batch, or else its recovery timer, bring it again. */
  void fail(Throwable cause) {
    ended.complete(null);
    safe.completeExceptionally(cause);
  }
}
