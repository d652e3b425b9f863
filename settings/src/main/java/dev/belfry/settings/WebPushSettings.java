package dev.belfry.settings;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An app's VAPID identity. */
public record WebPushSettings(
    String subject,
    String publicKey,
    @Nullable Secret privateKey,
    @Nullable Path caFile,
    List<String> allowPrivateHosts) {}
