package dev.belfry.avatar.origin;

import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An origin's good answer. */
public sealed interface Fetched {
  /** How long the origin says that it stays true, if it says so. */
  @Nullable Duration maxAge();

  /** A file, whose bytes can be taken once. */
  record Changed(Supplier<byte[]> file, Validators validators, @Nullable Duration maxAge)
      implements Fetched {}

  record Unchanged(@Nullable Duration maxAge) implements Fetched {}
}
