package dev.belfry.pipeline.unsubscribe;

import org.jspecify.annotations.Nullable;

/**
 * What an unsubscribe link turns off.
 *
 * @param category absent for all of the app's email
 */
public record Subscription(String app, String user, @Nullable String category) {}
