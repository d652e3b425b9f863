package dev.belfry.settings;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How hard each replica may use one credential. What is absent takes the provider's usual value.
 *
 * @param perSecond 0 for no limit
 * @param rampUp how long the rate takes to climb to {@code perSecond}
 * @param timeout how long a request may stay unanswered
 */
public record LimitSettings(
    @Nullable Integer maxInFlight,
    @AtLeast(0) @Nullable Integer perSecond,
    @AtLeast(0) @Nullable Duration rampUp,
    @Nullable Duration timeout) {}
