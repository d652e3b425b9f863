package dev.belfry.settings;

/** An app's email. */
public record EmailSettings(String from) {}
