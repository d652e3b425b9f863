package dev.belfry.settings;

import org.jspecify.annotations.Nullable;

/**
 * An app's email.
 *
 * @param from an address, alone or as {@code Name <address>}; so is {@code replyTo}
 */
public record EmailSettings(String from, @Nullable String replyTo, LimitSettings limits) {}
