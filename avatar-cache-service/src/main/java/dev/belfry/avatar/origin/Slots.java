package dev.belfry.avatar.origin;

import dev.belfry.avatar.Failure;
import dev.belfry.avatar.Unavailable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which fetches may run: a few for each host, so that a slow one holds up only itself, and
 * a few large ones in all, which bounds the memory. Fetches that a phone waits for go first.
 */
public final class Slots {
  /** What a download may hold before it must {@link Slot#enlarge}. */
  static final int SMALL_BYTES = 256 << 10;

  private static final int MOST_RUNNING = 64;
  private static final long LARGE_BYTES_IN_ALL = 50 << 20;
  private static final int MOST_WAITING_FOR_HOST = 500;
  private static final int MOST_WAITING = 2000;

  private final int perHost;
  private final int mostLarge;
  private final Map<String, Integer> runningByHost = new HashMap<>();
  private final List<Waiter> waiting = new ArrayList<>();
  private int running;
  private int large;

  /** {@code take} claims what it waits for if that is free. */
  private record Waiter(
      Slot slot, String host, BooleanSupplier urgent, BooleanSupplier take, Promise<Slot> turn) {}

  public Slots(int perHost, long maxBytes) {
    this.perHost = perHost;
    this.mostLarge = (int) Math.max(2, LARGE_BYTES_IN_ALL / Math.max(1, maxBytes));
  }

  /**
   * Waits for a slot, or fails as {@link Failure#BUSY} if too many wait already.
   *
   * @param urgent whether a phone waits for it, which may become true later
   */
  public Future<Slot> enter(String host, BooleanSupplier urgent) {
    // Half of the room is kept for phones.
    int room = urgent.getAsBoolean() ? 2 : 1;
    synchronized (this) {
      long forHost = waiting.stream().filter(waiter -> waiter.host().equals(host)).count();
      if (forHost >= (long) room * MOST_WAITING_FOR_HOST || waiting.size() >= room * MOST_WAITING) {
        return Future.failedFuture(new Unavailable(Failure.BUSY));
      }
    }
    Slot slot = new Slot();
    return await(slot, host, urgent, () -> slot.start(host));
  }

  private Future<Slot> await(Slot slot, String host, BooleanSupplier urgent, BooleanSupplier take) {
    Promise<Slot> turn = Promise.promise();
    synchronized (this) {
      if (slot.closed) {
        return Future.failedFuture(new Unavailable(Failure.TIMEOUT));
      }
      waiting.add(new Waiter(slot, host, urgent, take, turn));
    }
    admit();
    return turn.future();
  }

  private void admit() {
    List<Waiter> admitted = new ArrayList<>();
    synchronized (this) {
      waiting.removeIf(
          waiter ->
              waiter.urgent().getAsBoolean()
                  && waiter.take().getAsBoolean()
                  && admitted.add(waiter));
      waiting.removeIf(waiter -> waiter.take().getAsBoolean() && admitted.add(waiter));
    }
    admitted.forEach(waiter -> waiter.turn().complete(waiter.slot()));
  }

  /** One fetch's leave to run. Close it once its bytes are no longer held. */
  public final class Slot implements AutoCloseable {
    private @Nullable String host;
    private boolean enlarged;
    private boolean closed;

    private Slot() {}

    /** Follows a redirect, which counts against the host that it leads to. */
    Future<Slot> moveTo(String next) {
      synchronized (Slots.this) {
        leaveHost();
      }
      return await(this, next, () -> true, () -> takeHost(next));
    }

    Future<Slot> enlarge() {
      return await(this, "", () -> true, this::takeLarge);
    }

    @Override
    public void close() {
      synchronized (Slots.this) {
        if (closed) {
          return;
        }
        closed = true;
        waiting.removeIf(waiter -> waiter.slot() == this);
        leaveHost();
        running--;
        large -= enlarged ? 1 : 0;
      }
      admit();
    }

    private boolean start(String first) {
      boolean started = running < MOST_RUNNING && takeHost(first);
      running += started ? 1 : 0;
      return started;
    }

    private boolean takeHost(String wanted) {
      if (runningByHost.getOrDefault(wanted, 0) >= perHost) {
        return false;
      }
      runningByHost.merge(wanted, 1, Integer::sum);
      host = wanted;
      return true;
    }

    private boolean takeLarge() {
      enlarged = large < mostLarge;
      large += enlarged ? 1 : 0;
      return enlarged;
    }

    private void leaveHost() {
      if (host != null) {
        runningByHost.computeIfPresent(host, (name, count) -> count == 1 ? null : count - 1);
        host = null;
      }
    }
  }
}
