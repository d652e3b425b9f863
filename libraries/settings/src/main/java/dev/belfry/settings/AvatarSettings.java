package dev.belfry.settings;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The avatar cache.
 *
 * @param linkSecret makes links unguessable; without it payloads carry the source URLs
 * @param size the side of a served picture, in pixels
 * @param maxWait how long a phone waits for a picture that is still being fetched
 * @param failureMemory how long a source that failed is left alone
 * @param linkRetention how long a link works after it was last sent or its source was last checked
 */
public record AvatarSettings(
    @Nullable Secret linkSecret,
    @Default("256M") ByteSize cacheSize,
    List<String> allowPrivateHosts,
    @AtLeast(16) @Default("256") int size,
    @Default("10M") ByteSize maxBytes,
    @Default("50000000") int maxPixels,
    @Default("10s") Duration fetchTimeout,
    @Default("4") int fetchesPerHost,
    @Default("5s") Duration maxWait,
    @Default("1h") Duration revalidateAfter,
    @Default("30s") Duration failureMemory,
    @Default("90d") Duration linkRetention) {

  public AvatarSettings {
    if (size > 1024) {
      throw new BadSetting("size", "must be at most 1024");
    }
    if (maxBytes.bytes() > 100 << 20) {
      throw new BadSetting("max-bytes", "must be at most 100M");
    }
  }
}
