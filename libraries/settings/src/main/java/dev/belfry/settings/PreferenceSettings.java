package dev.belfry.settings;

import java.time.Duration;
import java.util.List;

/**
 * The preference service.
 *
 * @param releaseSpread over how long the notifications held for one moment are released
 * @param maxMutes how many threads and senders one user may have muted at once
 * @param unsubscribeSecret signs the unsubscribe links in email, which has none without it. The
 *     first signs and all are accepted, so links in old mail outlive a rotation
 */
public record PreferenceSettings(
    @Default("1m") @AtLeast(0) Duration releaseSpread,
    @Default("10000") int maxMutes,
    List<Secret> unsubscribeSecret) {}
