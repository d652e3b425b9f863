package dev.belfry.settings;

import org.jspecify.annotations.Nullable;

/** A category's defaults, which each user may override. */
public record CategorySettings(
    @Default("true") boolean enabled,
    @Nullable String androidChannel,
    @Nullable String mutedAndroidChannel,
    @Nullable String sound,
    @Default("false") boolean countBadge) {}
