package dev.belfry.settings;

/**
 * How several apps share the express lane.
 *
 * @param expressPerSecond the recipients a second that one app may send through it, on each
 *     replica, before its requests take the bulk lane; 0 for no limit
 */
public record FairnessSettings(@Default("1000") @AtLeast(0) int expressPerSecond) {}
