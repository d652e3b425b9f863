package dev.belfry.preference.decision;

import dev.belfry.contract.Outcome;
import dev.belfry.pipeline.Delivery;
import dev.belfry.preference.digests.Gathered;
import dev.belfry.preference.holds.Hold;
import dev.belfry.preference.routing.RouteStep;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What is to happen for one recipient: a verdict, and the records that go out at once.
 *
 * @param counts as they are afterwards; absent if they played no part
 */
public record Decision(
    Verdict verdict, List<Delivery> deliveries, List<Outcome> outcomes, @Nullable Counts counts) {

  /** What must be stored before the records go. */
  public sealed interface Verdict {}

  /**
   * It is sent.
   *
   * @param watch present if a further channel may take over
   * @param overtakes the slot of held notifications that it makes stale
   */
  public record Send(@Nullable RouteStep watch, @Nullable UUID overtakes) implements Verdict {}

  /** It is decided again later. */
  public record Wait(Hold hold) implements Verdict {}

  /** It becomes part of a digest. */
  public record Gather(Gathered event) implements Verdict {}

  /** It goes no further, and its outcome says why. */
  public record Stop() implements Verdict {}

  static Decision stop(Outcome why) {
    return new Decision(new Stop(), List.of(), List.of(why), null);
  }

  static Decision hold(Hold hold) {
    return new Decision(new Wait(hold), List.of(), List.of(), null);
  }

  static Decision deliver(List<Delivery> deliveries) {
    return new Decision(new Send(null, null), deliveries, List.of(), null);
  }

  Decision delivering(List<Delivery> others) {
    return new Decision(verdict, others, outcomes, counts);
  }
}
