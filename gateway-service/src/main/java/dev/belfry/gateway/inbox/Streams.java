package dev.belfry.gateway.inbox;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.kit.http.Party;
import dev.belfry.kit.http.Problem;
import dev.belfry.kit.http.Shares;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Database;
import dev.belfry.settings.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * This replica's streams of live updates. One query a turn finds which of their inboxes changed,
 * wherever that happened, and what is sent is read from the table, so nothing can be missed.
 */
@Singleton
class Streams {
  static final int MOST_PER_USER = 20;

  private static final Duration TURN = Duration.ofMillis(300);
  private static final Duration WHEN_FULL = Duration.ofSeconds(20);

  private final Database database;
  private final InboxRepository items;
  private final Clock clock;
  private final Shares shares;
  private final Set<Listener> listeners = ConcurrentHashMap.newKeySet();

  /** Places that are taken, from before a stream's first event until it has ended. */
  private final Map<InboxOwner, Deque<Shares.Claim>> places = new HashMap<>();

  Streams(
      Database database,
      InboxRepository items,
      Settings settings,
      MeterRegistry registry,
      Clock clock) {
    this.items = items;
    this.database = database;
    this.clock = clock;
    // Among several apps, one gets four fifths at most.
    int most = settings.inbox().maxStreams();
    this.shares = new Shares(most, settings.apps().size() > 1 ? 4 : most, 0);
    registry.gauge("belfry.inbox.streams", listeners, Set::size);
  }

  void wire(@Observes Wiring wiring) {
    wiring.chore(Service.GATEWAY, "inbox.streams", TURN, this::turn);
  }

  /** Without a position, the stream begins with the next item. */
  void open(InboxOwner owner, @Nullable Long position, SseEventSink sink, Sse sse) {
    takePlace(owner);
    try {
      long from = Math.min(items.lastPosition(owner), requireNonNullElse(position, Long.MAX_VALUE));
      listeners.add(new Listener(owner, sink, sse, from, items.unread(owner), clock.instant()));
    } catch (RuntimeException e) {
      freePlace(owner);
      throw e;
    }
  }

  private boolean turn() {
    Instant now = clock.instant();
    List<Listener> open = new ArrayList<>();
    for (Listener listener : List.copyOf(listeners)) {
      if (listener.ended(now)) {
        listeners.remove(listener);
        freePlace(listener.owner());
      } else {
        open.add(listener);
      }
    }
    return !open.isEmpty()
        && database.call(
            sql -> {
              Map<InboxOwner, Long> revisions =
                  Revisions.of(sql, open.stream().map(Listener::owner).distinct().toList());
              boolean more = false;
              for (Listener listener : open) {
                more |= listener.catchUp(sql, revisions.getOrDefault(listener.owner(), 0L), now);
              }
              return more;
            });
  }

  private synchronized void takePlace(InboxOwner owner) {
    Deque<Shares.Claim> held = places.getOrDefault(owner, new ArrayDeque<>());
    if (held.size() >= MOST_PER_USER) {
      throw Problem.tryLater(
          429, "A user may have at most " + MOST_PER_USER + " streams open", WHEN_FULL);
    }
    Shares.Claim place = shares.tryClaim(Party.backendOf(owner.app()), 1);
    if (place == null) {
      throw Problem.tryLater(
          503, "This app has as many streams here as inbox.max-streams allows it", WHEN_FULL);
    }
    held.add(place);
    places.put(owner, held);
  }

  private synchronized void freePlace(InboxOwner owner) {
    Deque<Shares.Claim> held = requireNonNull(places.get(owner));
    held.remove().release();
    if (held.isEmpty()) {
      places.remove(owner);
    }
  }
}
