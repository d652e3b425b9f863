package dev.belfry.kit.http;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Bounds the JSON that is held parsed at once: as a tree it can take thirty times its size. */
public final class TreeBudget {
  /** The bound on requests in flight is enough for these. */
  public static final int SMALL_BYTES = 16 << 10;

  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final Shares bytes;

  /** An app gets half of it, or one body. */
  public TreeBudget(int capacity) {
    this.bytes = new Shares(capacity, 1, 0);
  }

  /** Waits for the party's turn. The caller releases the claim when it has done with the tree. */
  public Shares.Claim await(Party party, int size) {
    CountDownLatch granted = new CountDownLatch(1);
    Shares.Claim claim = bytes.claim(party, size, granted::countDown);
    try {
      if (granted.await(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
        return claim;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    claim.release();
    throw Problem.tryLater(
        503, "Too many large requests at once; try again", Duration.ofSeconds(5));
  }
}
