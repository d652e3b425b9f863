package dev.belfry.dispatch.protection;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells a few dead tokens from a wrong setting that makes every token look dead, by the owners
 * doubted among a credential's latest answers: an unbroken run of them, or a majority. Thread-safe.
 */
public final class Brake {
  /** How long the answers to a burst get to come in before any of them is judged. */
  public static final Duration PATIENCE = Duration.ofMillis(1500);

  private static final int FEWEST_ANSWERS_KEPT = 100;

  private final int ownersToEngage;

  /** A ring of the latest answers: the doubted owner, or null for an answer without doubt. */
  private final @Nullable String[] latest;

  /** Since when each of those owners has been doubted. */
  private final Map<String, Instant> doubted = new HashMap<>();

  private volatile Condition condition = Condition.WELL;
  private int next;
  private int size;

  /** The owners newly doubted since the provider last knew one. */
  private int run;

  public Brake(int ownersToEngage) {
    this.ownersToEngage = ownersToEngage;
    this.latest = new String[Math.max(FEWEST_ANSWERS_KEPT, 2 * ownersToEngage)];
  }

  public Condition condition() {
    return condition;
  }

  public boolean engaged() {
    return condition.state() == State.BRAKED;
  }

  /** Whether the latest answer and most of the others show that the settings are right. */
  public synchronized boolean doubtsAreFew() {
    return run == 0 && 2 * doubted.size() <= size;
  }

  /** The provider knew the token: it took the push, or said for certain that the token is gone. */
  public synchronized void recognised(String owner) {
    run = 0;
    if (!doubted.isEmpty() && doubted.remove(owner) != null) {
      latest[Arrays.asList(latest).indexOf(owner)] = null;
    } else {
      add(null);
    }
    if (engaged() && doubtsAreFew()) {
      condition = Condition.WELL;
    }
  }

  /** Whether an owner's first doubt has had its wait, which their further ones need not repeat. */
  synchronized boolean hasLongDoubted(String owner, Instant now) {
    return doubted.getOrDefault(owner, now).plus(PATIENCE).isBefore(now);
  }

  /** One owner counts once, however many tokens they have and however often those are tried. */
  public synchronized void doubt(String owner, String code, Instant now) {
    if (!doubted.containsKey(owner)) {
      add(owner);
      doubted.put(owner, now);
      run++;
    }
    boolean majority = doubted.size() >= ownersToEngage && 2 * doubted.size() > size;
    if (!engaged() && (majority || run >= ownersToEngage)) {
      condition = new Condition(State.BRAKED, code, now);
    }
  }

  public synchronized void reset() {
    Arrays.fill(latest, null);
    doubted.clear();
    size = 0;
    run = 0;
    condition = Condition.WELL;
  }

  private void add(@Nullable String answer) {
    String oldest = latest[next];
    if (oldest != null) {
      doubted.remove(oldest);
    }
    latest[next] = answer;
    next = (next + 1) % latest.length;
    size = Math.min(size + 1, latest.length);
  }
}
