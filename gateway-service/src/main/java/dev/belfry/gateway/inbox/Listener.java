package dev.belfry.gateway.inbox;

import dev.belfry.contract.Json;
import dev.belfry.kit.sql.Sql;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** One open stream. After it is handed to {@link Streams}, only that thread touches it. */
final class Listener {
  private static final Duration HEARTBEAT = Duration.ofSeconds(20);

  /** The client then connects anew, and so shows its credentials again. */
  private static final Duration LONGEST_LIFE = Duration.ofMinutes(15);

  private static final int ITEMS_PER_TURN = 50;
  private static final long BEHIND = -1;

  private final InboxOwner owner;
  private final SseEventSink sink;
  private final Sse sse;
  private final Instant endsAt;
  private CompletableFuture<?> lastWrite = CompletableFuture.completedFuture(true);
  private Instant lastSent;
  private long position;
  private long revision = BEHIND;
  private long unread;

  /** Sends the first event, which tells the client that it will miss nothing from here on. */
  Listener(InboxOwner owner, SseEventSink sink, Sse sse, long position, long unread, Instant now) {
    this.owner = owner;
    this.sink = sink;
    this.sse = sse;
    this.position = position;
    this.unread = unread;
    this.endsAt = now.plus(LONGEST_LIFE);
    this.lastSent = now;
    sendUnread(now);
  }

  InboxOwner owner() {
    return owner;
  }

  /** Closes it if the client has gone, has stopped reading, or has had its time. */
  boolean ended(Instant now) {
    boolean stalled = !lastWrite.isDone() && now.isAfter(lastSent.plus(HEARTBEAT));
    if (!sink.isClosed()
        && (stalled || lastWrite.isCompletedExceptionally() || now.isAfter(endsAt))) {
      sink.close();
    }
    return sink.isClosed();
  }

  /**
   * Sends what the client lacks, unless it has yet to take the last write. Returns whether more
   * waits.
   */
  boolean catchUp(Sql sql, long latest, Instant now) {
    if (!lastWrite.isDone()) {
      return false;
    }
    if (revision == latest) {
      if (now.isAfter(lastSent.plus(HEARTBEAT))) {
        send(sse.newEventBuilder().comment("heartbeat").build(), now);
      }
      return false;
    }
    Feed feed = new Feed(sql, owner);
    // Counted first, so that a count never includes an item that the client has yet to get.
    long count = feed.unread();
    List<Item> items = feed.after(position, ITEMS_PER_TURN);
    for (Item item : items) {
      position = item.position();
      send(event("item", item.toJson()), now);
    }
    if (!items.isEmpty()) {
      revision = BEHIND;
      return true;
    }
    revision = latest;
    if (count != unread) {
      unread = count;
      sendUnread(now);
    }
    return false;
  }

  private void sendUnread(Instant now) {
    send(event("unread", Json.object().put("unread", unread).toString()), now);
  }

  private OutboundSseEvent event(String name, String data) {
    return sse.newEventBuilder().id(Long.toString(position)).name(name).data(data).build();
  }

  private void send(OutboundSseEvent event, Instant now) {
    lastSent = now;
    try {
      lastWrite = sink.send(event).toCompletableFuture();
    } catch (IllegalStateException closed) {
      lastWrite = CompletableFuture.failedFuture(closed);
    }
  }
}
