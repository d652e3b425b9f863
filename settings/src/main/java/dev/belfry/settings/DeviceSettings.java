package dev.belfry.settings;

import java.time.Duration;

/**
 * The device registry.
 *
 * @param retireAfter how long a token may go without being registered again
 */
public record DeviceSettings(@Default("270d") Duration retireAfter) {}
