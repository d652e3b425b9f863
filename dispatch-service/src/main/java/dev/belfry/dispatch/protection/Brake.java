package dev.belfry.dispatch.protection;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells a few dead tokens from a wrong setting that makes every token look dead, by the doubts
 * among a credential's latest answers: an unbroken run of them, or a majority. Thread-safe.
 */
public final class Brake {
  private static final int FEWEST_ANSWERS_KEPT = 100;

  private final int tokensToEngage;

  /** A ring of the latest answers: the doubted device, or null for an answer without doubt. */
  private final @Nullable String[] latest;

  private final Set<String> doubted = new HashSet<>();
  private volatile Condition condition = Condition.WELL;
  private int next;
  private int size;

  /** The devices newly doubted since the provider last knew one. */
  private int run;

  public Brake(int tokensToEngage) {
    this.tokensToEngage = tokensToEngage;
    this.latest = new String[Math.max(FEWEST_ANSWERS_KEPT, 2 * tokensToEngage)];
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
  public synchronized void recognised(String deviceId) {
    run = 0;
    if (!doubted.isEmpty() && doubted.remove(deviceId)) {
      latest[Arrays.asList(latest).indexOf(deviceId)] = null;
    } else {
      add(null);
    }
    if (engaged() && doubtsAreFew()) {
      condition = Condition.WELL;
    }
  }

  /** One device counts once, however often it is tried. */
  public synchronized void doubt(String deviceId, String code, Instant now) {
    if (!doubted.contains(deviceId)) {
      add(deviceId);
      doubted.add(deviceId);
      run++;
    }
    boolean majority = doubted.size() >= tokensToEngage && 2 * doubted.size() > size;
    if (!engaged() && (majority || run >= tokensToEngage)) {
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
