package dev.belfry.settings;

import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** An app's access to Expo's push service. */
public record ExpoSettings(
    @Nullable Secret accessToken, @Nullable URI url, @Nullable Path caFile) {}
