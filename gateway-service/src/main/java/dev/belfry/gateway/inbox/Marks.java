package dev.belfry.gateway.inbox;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.kit.http.Problem;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.pipeline.Device;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Instant;
import java.util.List;

/**
 * Marks items as read or archived. Reading one is reported as {@code opened}, which ends its route.
 */
@Singleton
class Marks {
  /** Reading a neglected inbox at once reports only its newest items. */
  private static final int MOST_REPORTED = 1000;

  enum Mark {
    READ,
    UNREAD,
    ARCHIVE,
    UNARCHIVE
  }

  /** An item that was read, and whether a route waits to hear of it. */
  record Opened(String notificationId, boolean followed) {}

  private final InboxRepository items;
  private final Publisher publisher;
  private final Clock clock;

  Marks(InboxRepository items, Publisher publisher, Clock clock) {
    this.items = items;
    this.publisher = publisher;
    this.clock = clock;
  }

  /** Returns the unread count that results. */
  @Transactional
  long mark(InboxOwner owner, String notificationId, Mark mark) {
    Instant now = clock.instant();
    items.raiseRevision(owner, now);
    InboxItemEntity item =
        items
            .lock(owner, notificationId)
            .orElseThrow(() -> Problem.about("id", 404, "The inbox has no such item"));
    item.mark(mark, now);
    return finish(owner, mark == Mark.READ ? List.of(item.opened()) : List.of(), now);
  }

  @Transactional
  long readAll(InboxOwner owner) {
    Instant now = clock.instant();
    items.raiseRevision(owner, now);
    return finish(owner, items.readAll(owner, now, MOST_REPORTED), now);
  }

  /** The change commits only once Kafka has the reports, so a 503 has changed nothing. */
  private long finish(InboxOwner owner, List<Opened> opened, Instant now) {
    items.flush();
    publisher.publish(outbox -> opened.forEach(item -> report(owner, item, now, outbox)));
    return items.unread(owner);
  }

  private static void report(InboxOwner owner, Opened item, Instant now, Outbox outbox) {
    Outcome outcome =
        new Outcome(
            owner.app(),
            item.notificationId(),
            owner.user(),
            Device.INBOX.id(),
            Provider.INBOX,
            Status.OPENED,
            null,
            null,
            now,
            null);
    if (item.followed()) {
      outbox.sendFollowed(outcome);
    } else {
      outbox.send(outcome);
    }
  }
}
