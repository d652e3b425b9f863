package dev.belfry.contract;

import org.jspecify.annotations.Nullable;

/** The person a message comes from. */
public record Sender(@Nullable String id, @Nullable String name, @Nullable String avatarUrl) {}
