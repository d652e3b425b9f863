package dev.belfry.settings;

import java.time.Duration;

/**
 * The users' inboxes.
 *
 * @param retention how long an item is kept, read or not
 * @param maxStreams how many streams of live updates one replica serves at once
 */
public record InboxSettings(@Default("90d") Duration retention, @Default("5000") int maxStreams) {}
