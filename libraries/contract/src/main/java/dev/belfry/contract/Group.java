package dev.belfry.contract;

import org.jspecify.annotations.Nullable;

/** The group conversation that a message belongs to. */
public record Group(@Nullable String id, @Nullable String name, @Nullable String avatarUrl) {}
