package dev.belfry.dispatch.deadletters;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.pipeline.Command;
import dev.belfry.pipeline.Ids;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A user whom a letter names.
 *
 * @param app absent if the letter does not say, so that it could be any app's user
 * @param began when the request was made, since an erasure covers only what came before it
 */
record Mention(@Nullable String app, String user, Instant began) {

  /** What letters are found by. These are stored, so this must never change. */
  static long hash(@Nullable String app, String user) {
    UUID id = Ids.of("mention", requireNonNullElse(app, ""), user);
    return id.getMostSignificantBits() ^ id.getLeastSignificantBits();
  }

  boolean isCoveredBy(Command.Erase erase) {
    return user.equals(erase.user())
        && (app == null || app.equals(erase.app()))
        && !began.isAfter(erase.at());
  }
}
