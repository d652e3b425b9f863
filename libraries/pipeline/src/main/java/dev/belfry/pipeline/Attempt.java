package dev.belfry.pipeline;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How far a delivery's tries have come.
 *
 * @param failures the tries that have failed so far
 * @param failingSince when the first of them failed
 * @param replays how often it was sent anew after it had ended, as by an operator's replay
 * @param waiting whether its history already says that it waits for its credential
 */
public record Attempt(
    int failures,
    @Nullable Instant failingSince,
    int replays,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean waiting) {
  public static final Attempt FIRST = new Attempt(0, null, 0);

  public Attempt(int failures, @Nullable Instant failingSince, int replays) {
    this(failures, failingSince, replays, false);
  }
}
