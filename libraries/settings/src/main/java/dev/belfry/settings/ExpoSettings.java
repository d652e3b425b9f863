package dev.belfry.settings;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * An app's access to Expo's push service.
 *
 * @param receiptDelay how long after a send its receipt is first asked for
 */
public record ExpoSettings(
    @Nullable Secret accessToken,
    @Nullable URI url,
    @Nullable Path caFile,
    @Default("15m") Duration receiptDelay,
    LimitSettings limits) {}
