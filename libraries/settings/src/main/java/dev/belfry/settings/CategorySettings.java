package dev.belfry.settings;

import dev.belfry.contract.Notification;
import org.jspecify.annotations.Nullable;

/**
 * A category's defaults, which each user may override.
 *
 * @param title what a settings screen calls it, as is {@code description}
 * @param mandatory whether it passes a user's opt-outs and mutes
 * @param sound the file to play; a category that names none is silent until a user turns it up
 * @param soundEnabled whether the sound plays for users who have not said
 * @param passThreadMutes whether it arrives from a muted thread, as a mention should
 * @param route for requests that name none
 */
public record CategorySettings(
    @Nullable String title,
    @Nullable String description,
    @Default("true") boolean enabled,
    @Default("false") boolean mandatory,
    @Nullable String androidChannel,
    @Nullable String mutedAndroidChannel,
    @Nullable String sound,
    @Default("true") boolean soundEnabled,
    @Default("false") boolean countBadge,
    @Default("false") boolean passThreadMutes,
    @Nullable CapSettings cap,
    @Nullable DigestSettings digest,
    @Nullable RouteSettings route) {

  /** The category of a request that names none. Its settings also serve unlisted categories. */
  public static final String DEFAULT = "default";

  private static final CategorySettings PLAIN =
      new CategorySettings(
          null,
          null,
          true,
          false,
          null,
          null,
          Notification.DEFAULT_SOUND,
          true,
          false,
          false,
          null,
          null,
          null);

  public CategorySettings {
    if (mandatory && !enabled) {
      throw new BadSetting("enabled", "cannot be false in a mandatory category");
    }
  }

  /** The settings that apply to a request's category, whether or not the app lists it. */
  public static CategorySettings of(AppSettings app, @Nullable String name) {
    CategorySettings listed = name == null ? null : app.categories().get(name);
    return listed != null ? listed : app.categories().getOrDefault(DEFAULT, PLAIN);
  }

  /** Whether it makes a sound when neither the request nor the user has said. */
  public boolean audible() {
    return soundEnabled && sound != null && !sound.equals(Notification.NO_SOUND);
  }
}
