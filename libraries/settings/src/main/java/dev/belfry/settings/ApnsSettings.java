package dev.belfry.settings;

import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * An app's APNs credential: a .p8 key or a .p12 certificate.
 *
 * @param keyIdFile holds the key's id, so that both can change without a restart
 * @param connections the most that each lane opens
 * @param sandbox what differs for the sandbox
 */
public record ApnsSettings(
    @Nullable String topic,
    @Nullable String teamId,
    @Nullable String keyId,
    @Nullable Path keyIdFile,
    @Nullable Path keyFile,
    @Nullable Path certificateFile,
    @Nullable Secret certificatePassword,
    @Nullable URI url,
    @Nullable Path caFile,
    @Nullable Integer connections,
    LimitSettings limits,
    @Nullable ApnsSettings sandbox) {}
