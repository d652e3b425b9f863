package dev.belfry.standalone.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.belfry.contract.Status;
import dev.belfry.standalone.exit.Exit;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What became of one notification, as far as is known. */
public record History(JsonNode json) {
  private static final int MOST_EVENTS = 1000;

  /** A request's outcomes come one by one, and nothing marks the last. */
  private static final Duration SETTLED_AFTER = Duration.ofSeconds(1);

  private static final Duration LOOK_EVERY = Duration.ofMillis(100);

  public static Optional<History> find(Remote belfry, String id, @Nullable String user) {
    return belfry.list(query(id).with("user", user), "events", MOST_EVENTS).map(History::new);
  }

  /** Waits until it has outcomes, none of them is a retry, and no more come. */
  public static History awaitSettled(Remote belfry, String id, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    History last = new History(MissingNode.getInstance());
    long changed = System.nanoTime();
    while (!last.decided() || System.nanoTime() - changed < SETTLED_AFTER.toNanos()) {
      if (System.nanoTime() - deadline > 0) {
        throw Exit.FAILED.because(
            "After %d s it has %s. `belfry status ID` shows more later."
                .formatted(patience.toSeconds(), Table.counts(last.counts())));
      }
      LockSupport.parkNanos(LOOK_EVERY.toNanos());
      History now = belfry.find(query(id)).map(History::new).orElse(last);
      if (!now.counts().equals(last.counts())) {
        changed = System.nanoTime();
      }
      last = now;
    }
    return find(belfry, id, null).orElse(last);
  }

  private long count(Status status) {
    return counts().path(status.wire()).asLong();
  }

  /** Whether it failed to reach someone that it was meant for. */
  public boolean wentWrong() {
    return count(Status.REJECTED) + count(Status.FAILED) + count(Status.EXPIRED) > 0;
  }

  public void print() {
    System.out.println(Table.text(json.path("id")) + ": " + Table.counts(counts()));
    Table.print(
        json.path("events"), "at", "status", "user", "provider", "reason", "detail", "until");
    if (json.hasNonNull("next")) {
      System.out.println("  There are more; --user shows one user's.");
    }
  }

  private boolean decided() {
    return !json.path("events").isEmpty() && count(Status.RETRYING) == 0;
  }

  private JsonNode counts() {
    return json.path("counts");
  }

  private static Query query(String id) {
    return Query.of("/v1/notifications").segment(id);
  }
}
