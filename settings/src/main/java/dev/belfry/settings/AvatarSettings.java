package dev.belfry.settings;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The avatar cache.
 *
 * @param linkSecret makes links unguessable; without it payloads carry the source URLs
 */
public record AvatarSettings(
    @Nullable Secret linkSecret,
    @Default("256M") ByteSize cacheSize,
    List<String> allowPrivateHosts) {}
