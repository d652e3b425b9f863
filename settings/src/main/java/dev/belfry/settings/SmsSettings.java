package dev.belfry.settings;

import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** An app's Twilio account. */
public record SmsSettings(
    String accountSid,
    @Nullable Secret authToken,
    String from,
    @Nullable URI url,
    @Nullable Path caFile) {}
