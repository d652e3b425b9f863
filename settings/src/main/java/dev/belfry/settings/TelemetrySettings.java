package dev.belfry.settings;

/** Logs and traces. */
public record TelemetrySettings(@Default("false") boolean jsonLogs) {}
