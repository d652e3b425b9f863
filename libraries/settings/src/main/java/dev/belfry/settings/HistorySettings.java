package dev.belfry.settings;

import java.time.Duration;

/**
 * What the gateway remembers.
 *
 * @param retention how long the history is kept, and so how long a repeated id is recognised
 * @param statsRetention how long the counts of outcomes over time are kept
 */
public record HistorySettings(
    @Default("7d") Duration retention, @Default("35d") Duration statsRetention) {}
