package dev.belfry.contract.pipeline;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How far a delivery's tries have come.
 *
 * @param failures the tries that have failed so far
 * @param failingSince when the first of them failed
 * @param replays how often an operator has replayed it
 */
public record Attempt(int failures, @Nullable Instant failingSince, int replays) {
  public static final Attempt FIRST = new Attempt(0, null, 0);
}
