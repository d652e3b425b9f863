package dev.belfry.dispatch.protection;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A credential's state with its cause.
 *
 * @param detail the provider's own code
 */
public record Condition(State state, @Nullable String detail, @Nullable Instant since) {
  public static final Condition WELL = new Condition(State.OK, null, null);

  public Condition worseOf(Condition other) {
    return other.state.compareTo(state) > 0 ? other : this;
  }
}
