package dev.belfry.dispatch.transport;

import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Speaks one provider's protocol with one credential. It keeps no queue and sets no deadline, and
 * it retries nothing that may have arrived: the engine does all three.
 */
public interface Transport extends AutoCloseable {
  /** The origin of all of a provider's deliveries, if the settings name it. */
  String SOLE_ORIGIN = "";

  /** Where a delivery goes. Each origin has its own breaker, brake and share of the slots. */
  default String origin(Delivery delivery) {
    return SOLE_ORIGIN;
  }

  /** How many deliveries one call of {@link #send} may hold. */
  default int mostPerRequest() {
    return 1;
  }

  /**
   * Whether those deliveries share one request, which is then filled ahead of the rate limit and
   * paid for by a longer wait. Otherwise a backlog would leave one delivery at a time.
   */
  default boolean fillsRequests() {
    return false;
  }

  /** Whether a send in this lane would go out now, rather than wait behind the others. */
  default boolean hasRoom(Lane lane) {
    return true;
  }

  /**
   * Renders and sends deliveries of one lane. One thread calls it, which may compute but must not
   * wait; the futures may complete on any thread.
   *
   * <p>A future that fails means that the outcome is unknown, and the delivery is tried again. The
   * engine cancels a future at its deadline. Throw only before anything has gone out: each delivery
   * is then offered alone, and one that still throws becomes a dead letter.
   *
   * @return one answer for each delivery, in their order
   */
  List<CompletableFuture<Answer>> send(List<Delivery> deliveries, Instant now);

  /** When the credential stops being valid, if it says. */
  default Optional<Instant> expiry() {
    return Optional.empty();
  }

  /** Closes its connections without waiting. */
  @Override
  void close();
}
