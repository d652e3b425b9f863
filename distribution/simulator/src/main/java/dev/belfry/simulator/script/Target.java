package dev.belfry.simulator.script;

import java.util.List;
import java.util.Random;

/** The requests that a rule is about to be made for. */
public final class Target {
  private final Script script;
  private final String scope;
  private final long skip;

  Target(Script script, String scope, long skip) {
    this.script = script;
    this.scope = scope;
    this.skip = skip;
  }

  /** Lets this many matching requests by first. */
  public Target after(long requests) {
    require(requests >= 0, "after must not be negative");
    return new Target(script, scope, requests);
  }

  /** One fault for each of the next requests, in order. */
  public Rule next(Fault... sequence) {
    return times(1, sequence);
  }

  /** The sequence, this many times over. */
  public Rule times(int times, Fault... sequence) {
    require(times > 0, "times must be at least 1");
    return cycle((long) times * sequence.length, listOf(sequence));
  }

  /** The sequence, over and over until the rule is closed. */
  public Rule always(Fault... sequence) {
    return cycle(Long.MAX_VALUE, listOf(sequence));
  }

  /** One of the faults for this share of requests. A seed always gives the same run of choices. */
  public Rule randomly(double rate, long seed, Fault... faults) {
    require(rate >= 0 && rate <= 1, "rate must be from 0 to 1");
    List<Fault> choices = listOf(faults);
    var random = new Random(seed);
    return script.add(
        scope,
        skip,
        Long.MAX_VALUE,
        unused -> {
          synchronized (random) {
            return random.nextDouble() < rate ? choices.get(random.nextInt(choices.size())) : null;
          }
        });
  }

  /** Answers this many more requests, then sends GOAWAY on the last one's connection. */
  public Rule goAwayAfter(int requests) {
    return after(skip + requests - 1).next(Fault.goAway());
  }

  private Rule cycle(long length, List<Fault> steps) {
    return script.add(scope, skip, length, index -> steps.get((int) (index % steps.size())));
  }

  private static List<Fault> listOf(Fault[] faults) {
    require(faults.length > 0, "faults must name at least one fault");
    return List.of(faults);
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
