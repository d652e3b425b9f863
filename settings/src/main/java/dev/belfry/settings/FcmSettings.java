package dev.belfry.settings;

import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** An app's FCM credential. */
public record FcmSettings(Path serviceAccountFile, @Nullable URI url, @Nullable Path caFile) {}
