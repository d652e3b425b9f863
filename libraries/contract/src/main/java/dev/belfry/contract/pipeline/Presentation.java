package dev.belfry.contract.pipeline;

import org.jspecify.annotations.Nullable;

/**
 * How loudly a delivery arrives, as the category and the user's preferences decided.
 *
 * @param sound absent for none
 * @param quiet whether quiet hours silenced it, so that it must not light the screen
 * @deprecated Internal to Belfry; now in its {@code pipeline} module.
 */
@Deprecated
public record Presentation(
    @Nullable String sound,
    @Nullable String androidChannel,
    @Nullable Integer badge,
    boolean quiet) {}
