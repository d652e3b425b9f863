package dev.belfry.settings;

import java.time.Duration;

/**
 * Holding and releasing.
 *
 * @param releaseSpread over how long the notifications held for one moment are released
 */
public record PreferenceSettings(@Default("5m") @AtLeast(0) Duration releaseSpread) {}
