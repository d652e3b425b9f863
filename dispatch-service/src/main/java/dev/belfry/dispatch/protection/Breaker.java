package dev.belfry.dispatch.protection;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Stops sending when a provider fails for many owners in a row or refuses the credential, and then
 * lets one probe through at growing intervals. Thread-safe.
 *
 * <p>An owner whose last request failed is a suspect, since the fault may be their own. Suspects
 * probe by a clock of their own, so that their failures never put off anyone else's probe.
 *
 * <p>Each opening, probe and closing begins a new round. Answers to an earlier round's requests are
 * old news and change nothing but who is a suspect.
 */
public final class Breaker {
  private static final Duration FIRST_REST = Duration.ofSeconds(1);
  private static final Duration LONGEST_REST = Duration.ofSeconds(15);
  private static final Duration LONGEST_ASKED_REST = Duration.ofMinutes(5);
  private static final int MOST_SUSPECTS = 1000;

  /** How much sooner the other suspects may probe than the one who failed last. */
  private static final Duration HEAD_START = Duration.ofSeconds(1);

  /**
   * Whose delivery may go as the probe: preferably that of anyone who is not a suspect.
   *
   * @param suspects the one who failed longest ago comes first
   * @param eligible how many of the first suspects will do otherwise
   */
  public record Candidates(List<String> suspects, int eligible) {}

  private final int ownersToOpen;

  /** The owners who have failed in a row, and the wait that the provider asked of each. */
  private final Map<String, Duration> failing = new HashMap<>();

  private final Set<String> suspects = new LinkedHashSet<>();
  private volatile Condition condition = Condition.WELL;
  private int round;
  private Duration rest = FIRST_REST;
  private Instant probeAt = Instant.EPOCH;
  private Instant suspectsProbeAt = Instant.EPOCH;
  private String lastToFail = "";
  private boolean probing;
  private boolean suspectProbes;

  public Breaker(int ownersToOpen) {
    this.ownersToOpen = ownersToOpen;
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

  /** When this owner's delivery may next go as a probe. */
  public synchronized Instant probeAt(String owner) {
    if (!suspects.contains(owner)) {
      return probeAt;
    }
    return owner.equals(lastToFail) ? suspectsProbeAt.plus(HEAD_START) : suspectsProbeAt;
  }

  /** A suspect's probe may hang, so anyone else's can take over from it. */
  public synchronized boolean mayProbe(String owner, Instant now) {
    return !closed()
        && (!probing || (suspectProbes && !suspects.contains(owner)))
        && !now.isBefore(probeAt(owner));
  }

  /** Empty while no probe is due. */
  public synchronized Optional<Candidates> candidates(Instant now) {
    if (closed() || (probing && !suspectProbes) || now.isBefore(probeAt)) {
      return Optional.empty();
    }
    int eligible = (int) suspects.stream().takeWhile(owner -> mayProbe(owner, now)).count();
    return Optional.of(new Candidates(List.copyOf(suspects), eligible));
  }

  /** Whether a request may go. If it is the probe, its answer must be reported, whatever it is. */
  public synchronized boolean admit(String owner, Instant now) {
    if (!mayProbe(owner, now)) {
      return closed();
    }
    probing = true;
    suspectProbes = suspects.contains(owner);
    round++;
    return true;
  }

  /** The provider answered, and took the credential. */
  synchronized void worked(int sentIn) {
    if (sentIn == round && !closed()) {
      close();
    } else if (sentIn == round && !failing.isEmpty()) {
      failing.clear();
    }
  }

  /** The answer says nothing about the provider, as when the request could not be made. */
  synchronized void inconclusive(int sentIn) {
    if (sentIn == round) {
      probing = false;
    }
  }

  synchronized void suspect(String owner) {
    suspects.remove(owner);
    suspects.add(owner);
    lastToFail = owner;
    if (suspects.size() > MOST_SUSPECTS) {
      suspects.remove(suspects.iterator().next());
    }
  }

  synchronized void acquit(String owner) {
    if (!suspects.isEmpty()) {
      suspects.remove(owner);
    }
  }

  /** The provider is in trouble. The rest is what it asked of all, so no one owner sets it. */
  synchronized void failed(int sentIn, String owner, String code, Duration atLeast, Instant now) {
    if (tips(sentIn, owner, shorter(atLeast, LONGEST_ASKED_REST))) {
      Duration asked = Collections.min(failing.values());
      open(State.UNAVAILABLE, code, asked.compareTo(rest) > 0 ? asked : rest, now);
    }
  }

  /** The provider doubts token after token. The next owner's may be good, so rests stay short. */
  synchronized void doubted(int sentIn, String owner, String code, Instant now) {
    if (tips(sentIn, owner, Duration.ZERO)) {
      open(State.UNAVAILABLE, code, FIRST_REST, now);
    }
  }

  /** The provider refuses the credential itself. */
  synchronized void refused(int sentIn, String code, Instant now) {
    if (sentIn == round) {
      open(State.PAUSED, code, rest, now);
    }
  }

  /** The provider denies owner after owner. The next may be let in, so rests stay short. */
  synchronized void denied(int sentIn, String code, Instant now) {
    if (sentIn == round) {
      open(State.PAUSED, code, FIRST_REST, now);
    }
  }

  /** Starts afresh, as for a new key. */
  synchronized void reset() {
    close();
    suspects.clear();
  }

  private boolean tips(int sentIn, String owner, Duration asked) {
    if (sentIn != round) {
      return false;
    }
    failing.put(owner, asked);
    return !closed() || failing.size() >= ownersToOpen;
  }

  private void open(State state, String code, Duration wait, Instant now) {
    condition = new Condition(state, code, requireNonNullElse(condition.since(), now));
    round++;
    suspectsProbeAt = now.plus(wait);
    if (!(probing && suspectProbes)) {
      probeAt = suspectsProbeAt;
    }
    rest = shorter(rest.multipliedBy(2), LONGEST_REST);
    probing = false;
    failing.clear();
  }

  private void close() {
    condition = Condition.WELL;
    round++;
    rest = FIRST_REST;
    probing = false;
    failing.clear();
  }

  private static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }
}
