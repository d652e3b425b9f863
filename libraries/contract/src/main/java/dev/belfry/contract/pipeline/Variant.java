package dev.belfry.contract.pipeline;

import dev.belfry.contract.Channel;
import org.jspecify.annotations.Nullable;

/**
 * A template's filled text for one channel and locale.
 *
 * @param channel absent if it serves every channel
 * @param locale a BCP 47 tag; absent for the default
 * @deprecated Internal to Belfry; now in its {@code pipeline} module.
 */
@Deprecated
public record Variant(
    @Nullable Channel channel,
    @Nullable String locale,
    @Nullable String title,
    @Nullable String subtitle,
    @Nullable String body,
    @Nullable String html) {}
