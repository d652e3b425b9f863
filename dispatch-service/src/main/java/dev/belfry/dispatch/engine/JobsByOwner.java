package dev.belfry.dispatch.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Jobs by owner. Owners take turns, so one with many jobs delays only their own. */
final class JobsByOwner {
  /** A user's few devices go together, which lets their batch end. */
  private static final int MOST_PER_TURN = 8;

  /** One owner's jobs. */
  private record OwnerQueue(Deque<Job> returned, Deque<Job> fresh) {
    Deque<Job> next() {
      return returned.isEmpty() ? fresh : returned;
    }

    Deque<Job> of(Job job) {
      return job.returned() ? returned : fresh;
    }
  }

  /** The owners who came with a job that has waited before, until they have had one turn. */
  private final Map<String, OwnerQueue> first = new LinkedHashMap<>();

  private final Map<String, OwnerQueue> rest = new LinkedHashMap<>();

  void add(Job job) {
    ringOf(job)
        .computeIfAbsent(
            job.owner, owner -> new OwnerQueue(new ArrayDeque<>(1), new ArrayDeque<>(1)))
        .of(job)
        .add(job);
  }

  void remove(Job job) {
    Map<String, OwnerQueue> ring = ringOf(job);
    OwnerQueue queue = requireNonNull(ring.get(job.owner));
    queue.of(job).remove(job);
    if (queue.next().isEmpty()) {
      ring.remove(job.owner);
    }
  }

  /** Removes the next jobs. An owner whose next job is not admitted keeps their place. */
  List<Job> take(int most, Predicate<Job> admit) {
    List<Job> taken = new ArrayList<>();
    int before;
    do {
      before = taken.size();
      Map<String, OwnerQueue> served = new LinkedHashMap<>();
      serve(first, most, admit, taken, served);
      serve(rest, most, admit, taken, served);
      rest.putAll(served);
    } while (taken.size() > before && taken.size() < most);
    return taken;
  }

  private static void serve(
      Map<String, OwnerQueue> ring,
      int most,
      Predicate<Job> admit,
      List<Job> taken,
      Map<String, OwnerQueue> served) {
    for (var owners = ring.entrySet().iterator(); owners.hasNext() && taken.size() < most; ) {
      Map.Entry<String, OwnerQueue> owner = owners.next();
      OwnerQueue queue = owner.getValue();
      int before = taken.size();
      int end = Math.min(most, before + MOST_PER_TURN);
      while (taken.size() < end && !queue.next().isEmpty() && admit.test(queue.next().element())) {
        taken.add(queue.next().remove());
      }
      if (taken.size() > before) {
        if (!queue.next().isEmpty()) {
          served.put(owner.getKey(), queue);
        }
        owners.remove();
      }
    }
  }

  private Map<String, OwnerQueue> ringOf(Job job) {
    boolean early =
        first.containsKey(job.owner) || (job.returned() && !rest.containsKey(job.owner));
    return early ? first : rest;
  }
}
