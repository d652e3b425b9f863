package dev.belfry.pipeline;

import dev.belfry.contract.Channel;
import org.jspecify.annotations.Nullable;

/**
 * A template's filled text for one channel and locale.
 *
 * @param channel absent if it serves every channel
 * @param locale a BCP 47 tag; absent for the default
 */
public record Variant(
    @Nullable Channel channel,
    @Nullable String locale,
    @Nullable String title,
    @Nullable String subtitle,
    @Nullable String body,
    @Nullable String html) {}
