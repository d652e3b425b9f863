package dev.belfry.avatar.cache;

import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.origin.Validators;
import dev.belfry.avatar.picture.Picture;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one source: its picture, the failure of its last fetch, or both if the picture
 * is a stale copy.
 *
 * @param checkAfter when the origin is to be asked again
 */
public record Entry(
    String app,
    @Nullable Picture picture,
    Validators validators,
    @Nullable FetchFailure failure,
    Instant checkAfter) {

  public boolean dueAt(Instant now) {
    return !now.isBefore(checkAfter);
  }
}
