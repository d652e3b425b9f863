package dev.belfry.settings;

import org.jspecify.annotations.Nullable;

/** The mail server that every app sends through. */
public record SmtpSettings(
    String host, @Default("587") int port, @Nullable String username, @Nullable Secret password) {}
