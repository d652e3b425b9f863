package dev.belfry.dispatch.protection;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;

/**
 * Stops sending when a provider fails for many devices in a row or refuses the credential, and then
 * lets one probe through at growing intervals. Thread-safe.
 *
 * <p>Each opening, probe and closing begins a new round. Answers to an earlier round's requests are
 * old news and change nothing.
 */
public final class Breaker {
  private static final Duration FIRST_REST = Duration.ofSeconds(1);
  private static final Duration LONGEST_REST = Duration.ofSeconds(15);
  private static final Duration LONGEST_ASKED_REST = Duration.ofMinutes(5);

  private final int devicesToOpen;
  private final Set<String> failing = new HashSet<>();
  private volatile Condition condition = Condition.WELL;
  private int round;
  private Duration rest = FIRST_REST;
  private Instant probeAt = Instant.EPOCH;
  private boolean probing;

  public Breaker(int devicesToOpen) {
    this.devicesToOpen = devicesToOpen;
  }

  public Condition condition() {
    return condition;
  }

  public boolean closed() {
    return condition.state() == State.OK;
  }

  public synchronized int round() {
    return round;
  }

  public synchronized boolean wantsProbe(Instant now) {
    return !closed() && !probing && !now.isBefore(probeAt);
  }

  /** Notes that the probe goes out. Its answer must be reported, whatever it is. */
  public synchronized void probe() {
    probing = true;
    round++;
  }

  /** The provider answered, and took the credential. */
  public synchronized void worked(int sentIn) {
    if (sentIn == round && (!closed() || !failing.isEmpty())) {
      if (!closed()) {
        reset();
      }
      failing.clear();
    }
  }

  /** The answer says nothing about the provider, as when the request could not be made. */
  public synchronized void inconclusive(int sentIn) {
    if (sentIn == round) {
      probing = false;
    }
  }

  public synchronized void failed(
      int sentIn, String deviceId, String code, Duration atLeast, Instant now) {
    if (sentIn == round) {
      failing.add(deviceId);
      if (!closed() || failing.size() >= devicesToOpen) {
        open(State.UNAVAILABLE, code, shorter(atLeast, LONGEST_ASKED_REST), now);
      }
    }
  }

  public synchronized void refused(int sentIn, String code, Instant now) {
    if (sentIn == round) {
      open(State.PAUSED, code, Duration.ZERO, now);
    }
  }

  /** Starts afresh, as for a new key. */
  public synchronized void reset() {
    condition = Condition.WELL;
    round++;
    rest = FIRST_REST;
    probing = false;
    failing.clear();
  }

  private void open(State state, String code, Duration atLeast, Instant now) {
    condition = new Condition(state, code, requireNonNullElse(condition.since(), now));
    round++;
    probeAt = now.plus(atLeast.compareTo(rest) > 0 ? atLeast : rest);
    rest = shorter(rest.multipliedBy(2), LONGEST_REST);
    probing = false;
    failing.clear();
  }

  private static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }
}
