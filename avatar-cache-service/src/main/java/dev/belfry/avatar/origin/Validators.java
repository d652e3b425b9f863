package dev.belfry.avatar.origin;

import org.jspecify.annotations.Nullable;

/** What an origin said of its file, by which it can later say that the file is unchanged. */
public record Validators(@Nullable String entityTag, @Nullable String lastModified) {
  public static final Validators NONE = new Validators(null, null);
}
