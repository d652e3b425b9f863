package dev.belfry.settings;

import java.time.Duration;

/** Sending, for every credential. */
public record DispatchSettings(@Default("14d") Duration deadLetterRetention) {}
