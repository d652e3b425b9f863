package dev.belfry.settings;

/** An amount of memory, written as {@code 512K}, {@code 256M} or {@code 1G}. */
public record ByteSize(long bytes) {}
