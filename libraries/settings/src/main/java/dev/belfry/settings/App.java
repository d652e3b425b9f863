package dev.belfry.settings;

/** A configured app. */
public record App(String name, AppSettings settings) {}
