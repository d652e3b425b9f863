package dev.belfry.avatar.cache;

/** How full the cache is and how well it has done, since Redis was last empty. */
public record Usage(long pictures, long bytes, long hits, long misses, long evictions) {}
