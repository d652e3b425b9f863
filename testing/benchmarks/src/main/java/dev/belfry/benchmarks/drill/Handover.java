package dev.belfry.benchmarks.drill;

import dev.belfry.benchmarks.Pace;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Broker.Assignment;
import dev.belfry.testbed.Replica;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.awaitility.core.ConditionFactory;

/**
 * One step of a rolling update: a new replica works beside an old one, which then gets SIGTERM.
 * Kafka tells who works, so the check asks nothing of either build.
 */
final class Handover {
  /** How many records each must commit beside the other. */
  private static final int ENOUGH = 5;

  private static final int LEAST_SECONDS_TOGETHER = 2;

  private final Broker broker;
  private final Replica old;
  private final Replica fresh;
  private final Set<String> oldMembers;
  private final Set<String> oldGroups;

  /** The records that each has committed. */
  private record Work(long byOld, long byNew) {}

  /** The old replica must be its service's only one so far. */
  Handover(Broker broker, Replica old, Replica fresh) {
    this.broker = broker;
    this.old = old;
    this.fresh = fresh;
    Set<Assignment> alone = committed().keySet();
    this.oldMembers = alone.stream().map(Assignment::member).collect(Collectors.toSet());
    this.oldGroups = alone.stream().map(Assignment::group).collect(Collectors.toSet());
  }

  /**
   * Fails unless both work side by side, and the old one then ends within 30 seconds. Returns a
   * line for the report.
   */
  String carryOut() {
    fresh.start();
    fresh.awaitReady();
    patiently("the consumer groups that are not yet shared").until(this::unshared, Set::isEmpty);
    Map<Assignment, Long> before = committed();
    new Pace(1).turn(LEAST_SECONDS_TOGETHER);
    Work work =
        patiently("the work of both")
            .until(() -> since(before), done -> Math.min(done.byOld, done.byNew) >= ENOUGH);

    long began = System.nanoTime();
    old.stop();
    double drain = (System.nanoTime() - began) / 1e9;
    // A group shows no assignments while it rebalances, and the next handover must see them all.
    patiently("the groups that the new one has taken over")
        .until(this::takenOver, groups -> groups.containsAll(oldGroups));
    return String.format(
        Locale.ROOT,
        "%s committed %,d records beside its successor's %,d in %d groups, and ended %.1f s after SIGTERM",
        old.service().module(),
        work.byOld,
        work.byNew,
        oldGroups.size(),
        drain);
  }

  private Set<String> takenOver() {
    Set<Assignment> now = committed().keySet();
    return now.stream().anyMatch(this::isOld)
        ? Set.of()
        : now.stream().map(Assignment::group).collect(Collectors.toSet());
  }

  /** A group that today's build has renamed, or cannot join, stays among these. */
  private Set<String> unshared() {
    Set<String> withOld = new HashSet<>();
    Set<String> withNew = new HashSet<>();
    committed().keySet().forEach(held -> (isOld(held) ? withOld : withNew).add(held.group()));
    withOld.retainAll(withNew);
    return oldGroups.stream().filter(group -> !withOld.contains(group)).collect(Collectors.toSet());
  }

  private Work since(Map<Assignment, Long> before) {
    Map<Boolean, Long> advanced =
        committed().entrySet().stream()
            .collect(
                Collectors.partitioningBy(
                    now -> isOld(now.getKey()),
                    Collectors.summingLong(
                        now ->
                            now.getValue() - before.getOrDefault(now.getKey(), now.getValue()))));
    return new Work(advanced.getOrDefault(true, 0L), advanced.getOrDefault(false, 0L));
  }

  private boolean isOld(Assignment assignment) {
    return oldMembers.contains(assignment.member());
  }

  private Map<Assignment, Long> committed() {
    return broker.committed("belfry." + old.service().schema() + ".");
  }

  private ConditionFactory patiently(String what) {
    return Waiting.patiently()
        .pollInterval(Duration.ofMillis(500))
        .alias(what + ": " + old + " and " + fresh);
  }
}
