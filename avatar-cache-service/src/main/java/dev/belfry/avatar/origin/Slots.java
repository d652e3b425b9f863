package dev.belfry.avatar.origin;

import static java.util.Objects.requireNonNull;

import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.Unavailable;
import dev.belfry.avatar.origin.ResourceUse.Host;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which fetches may run: a few for each host, so that a slow one holds up only itself, and
 * a few large ones in all, which bounds the memory. What an app or a host may take of anything
 * follows what is still free, so some is left for the next. Fetches that a phone waits for go
 * first.
 */
public final class Slots {
  /** What a download may hold before it must {@link Slot#enlarge}. */
  static final int SMALL_BYTES = 256 << 10;

  static final int MOST_RUNNING = 64;
  private static final long LARGE_BYTES_IN_ALL = 50 << 20;
  private static final int MOST_WAITING = 2000;

  /** An app stops at three times what is free, which alone is three quarters of all. */
  private static final int APP_PER_FREE = 3;

  /** A host stops at a third of what is free, which alone is a quarter of all. */
  private static final int FREE_PER_HOST = 3;

  private final int perHost;
  private final int mostLarge;
  private final List<Waiter> waiters = new ArrayList<>();

  /** By the host that each began with. */
  private final ResourceUse waiting = new ResourceUse();

  private final ResourceUse running = new ResourceUse();

  /** By the host that each has been redirected to. */
  private final ResourceUse connected = new ResourceUse();

  private final ResourceUse large = new ResourceUse();

  /** {@code take} claims what it waits for if that is free. */
  private record Waiter(
      Slot slot, BooleanSupplier urgent, BooleanSupplier take, Promise<Slot> turn) {}

  public Slots(int perHost, long maxBytes) {
    this.perHost = perHost;
    this.mostLarge = (int) Math.max(2, LARGE_BYTES_IN_ALL / Math.max(1, maxBytes));
  }

  /**
   * Waits for a slot, or fails as {@link FetchFailure#BUSY} if too many wait already.
   *
   * @param urgent whether a phone waits for it, which may become true later
   */
  public Future<Slot> enter(String app, String hostName, BooleanSupplier urgent) {
    Host host = new Host(app, hostName);
    // Half of the room is kept for phones.
    int room = (urgent.getAsBoolean() ? 2 : 1) * MOST_WAITING;
    synchronized (this) {
      if (!hasShare(waiting, host, room)) {
        return Future.failedFuture(new Unavailable(FetchFailure.BUSY));
      }
      waiting.add(host, 1);
    }
    Slot slot = new Slot(host);
    return await(slot, urgent, slot::start);
  }

  private static boolean hasShare(ResourceUse tally, Host host, int all) {
    int free = all - tally.all();
    return appHasShare(tally, host, all) && FREE_PER_HOST * tally.of(host) < free;
  }

  private static boolean appHasShare(ResourceUse tally, Host host, int all) {
    return tally.ofApp(host) < APP_PER_FREE * (all - tally.all());
  }

  private Future<Slot> await(Slot slot, BooleanSupplier urgent, BooleanSupplier take) {
    Promise<Slot> turn = Promise.promise();
    synchronized (this) {
      if (slot.closed) {
        return Future.failedFuture(new Unavailable(FetchFailure.TIMEOUT));
      }
      waiters.add(new Waiter(slot, urgent, take, turn));
    }
    admit();
    return turn.future();
  }

  private void admit() {
    List<Waiter> admitted = new ArrayList<>();
    synchronized (this) {
      waiters.removeIf(
          waiter ->
              waiter.urgent().getAsBoolean()
                  && waiter.take().getAsBoolean()
                  && admitted.add(waiter));
      waiters.removeIf(waiter -> waiter.take().getAsBoolean() && admitted.add(waiter));
    }
    admitted.forEach(waiter -> waiter.turn().complete(waiter.slot()));
  }

  /** One fetch's leave to run. Close it once its bytes are no longer held. */
  public final class Slot implements AutoCloseable {
    private final Host first;
    private @Nullable Host host;
    private @Nullable Host largeAt;
    private boolean wantsLarge;
    private boolean closed;

    private Slot(Host first) {
      this.first = first;
    }

    String app() {
      return first.app();
    }

    /** Follows a redirect, which counts against the host that it leads to. */
    Future<Slot> moveTo(String next) {
      synchronized (Slots.this) {
        leaveHost();
      }
      return await(this, () -> true, () -> takeHost(new Host(first.app(), next)));
    }

    Future<Slot> enlarge() {
      return await(this, () -> true, this::takeLarge);
    }

    /** Whether it is large, and another host's download waits to be. */
    boolean inTheWay() {
      synchronized (Slots.this) {
        return largeAt != null
            && waiters.stream()
                .map(Waiter::slot)
                .anyMatch(other -> other.wantsLarge && !Objects.equals(other.host, largeAt));
      }
    }

    @Override
    public void close() {
      synchronized (Slots.this) {
        if (closed) {
          return;
        }
        closed = true;
        waiters.removeIf(waiter -> waiter.slot() == this);
        leaveHost();
        running.add(first, -1);
        if (largeAt != null) {
          large.add(largeAt, -1);
        }
      }
      admit();
    }

    private boolean start() {
      boolean started = appHasShare(running, first, MOST_RUNNING) && takeHost(first);
      if (started) {
        waiting.add(first, -1);
        running.add(first, 1);
      }
      return started;
    }

    private boolean takeHost(Host wanted) {

      if (connected.of(wanted) >= perHost) {
        return false;
      }
      connected.add(wanted, 1);
      host = wanted;
      return true;
    }

    private boolean takeLarge() {
      Host at = requireNonNull(host);
      wantsLarge = !hasShare(large, at, mostLarge);
      if (!wantsLarge) {
        large.add(at, 1);
        largeAt = at;
      }
      return !wantsLarge;
    }

    private void leaveHost() {
      if (host != null) {
        connected.add(host, -1);
        host = null;
      }
    }
  }
}
