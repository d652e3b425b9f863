package dev.belfry.dispatch.engine;

import dev.belfry.dispatch.retries.Examples;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import java.util.List;
import java.util.stream.Stream;

/** Jobs that belong to no batch. */
final class Jobs {
  private Jobs() {}

  static List<Job> of(String user, int count, boolean returned) {
    Delivery any = Examples.delivery(null, new Attempt(0, null, 0, returned), false);
    Delivery delivery =
        new Delivery(any.message(), user, any.device(), any.presentation(), any.attempt(), false);
    return Stream.generate(() -> new Job(delivery, null)).limit(count).toList();
  }
}
