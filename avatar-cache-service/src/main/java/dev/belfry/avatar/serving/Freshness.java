package dev.belfry.avatar.serving;

import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.cache.Entry;
import dev.belfry.avatar.origin.Validators;
import dev.belfry.avatar.picture.Picture;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides what is remembered of a fetch, and for how long. Pure. */
record Freshness(Duration revalidateAfter, Duration failureMemory) {
  /** An origin that forbids caching is still not asked once for every phone. */
  private static final Duration SHORTEST = Duration.ofSeconds(10);

  Entry good(
      String app, Picture picture, Validators validators, @Nullable Duration maxAge, Instant now) {
    Duration asked = maxAge == null ? revalidateAfter : Collections.max(List.of(maxAge, SHORTEST));
    return new Entry(
        app, picture, validators, null, now.plus(Collections.min(List.of(asked, revalidateAfter))));
  }

  /** Keeps the earlier picture, as the stale copy. */
  Entry failed(String app, @Nullable Entry earlier, FetchFailure failure, Instant now) {
    Instant checkAfter = failure == FetchFailure.BUSY ? now : now.plus(failureMemory);
    return earlier == null
        ? new Entry(app, null, Validators.NONE, failure, checkAfter)
        : new Entry(app, earlier.picture(), earlier.validators(), failure, checkAfter);
  }
}
