package dev.belfry.contract;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A change to an iOS Live Activity.
 *
 * @param activityId picks the token that was registered with the same {@code activityId}
 */
public record LiveActivity(
    Event event,
    @Nullable String activityId,
    @Nullable ObjectNode contentState,
    @Nullable String attributesType,
    @Nullable ObjectNode attributes,
    @Nullable Instant timestamp,
    @Nullable Instant staleDate,
    @Nullable Instant dismissalDate,
    @Nullable Double relevanceScore) {

  public enum Event implements WireName {
    START,
    UPDATE,
    END
  }
}
