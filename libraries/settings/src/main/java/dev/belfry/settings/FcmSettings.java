package dev.belfry.settings;

import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * An app's FCM credential.
 *
 * @param connections the most that each lane opens
 */
public record FcmSettings(
    Path serviceAccountFile,
    @Nullable URI url,
    @Nullable Path caFile,
    @Default("16") int connections,
    LimitSettings limits) {}
