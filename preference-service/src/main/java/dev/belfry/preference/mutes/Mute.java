package dev.belfry.preference.mutes;

import dev.belfry.contract.WireName;
import dev.belfry.pipeline.Ids;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One muted thread or sender.
 *
 * @param until absent for good
 */
public record Mute(Type type, String id, @Nullable Instant until) {
  public enum Type implements WireName {
    THREAD,
    SENDER;

    /** What a mute of {@code id} is stored under, among one user's. */
    public UUID key(String id) {
      return Ids.of(name(), id);
    }
  }

  UUID key() {
    return type.key(id);
  }
}
