package dev.belfry.gateway.history;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What one batch adds to one row of the history. {@code text} is its timeline's. */
record Addition(
    RowKey key, @Nullable String user, Timeline timeline, String text, Instant keptFrom) {
  String recipient() {
    return key.recipient();
  }

  Instant firstAt() {
    return timeline.events().get(0).at();
  }
}
