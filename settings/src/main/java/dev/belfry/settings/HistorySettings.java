package dev.belfry.settings;

import java.time.Duration;

/**
 * What the gateway remembers.
 *
 * @param retention how long the history is kept, and so how long a repeated id is recognised
 */
public record HistorySettings(@Default("7d") Duration retention) {}
