package dev.belfry.pipeline;

import dev.belfry.contract.Notification;
import dev.belfry.settings.CategorySettings;
import org.jspecify.annotations.Nullable;

/**
 * How loudly a delivery arrives, as the category and the user's preferences decided.
 *
 * @param sound absent for none
 * @param quiet whether quiet hours silenced it, so that it must not light the screen
 */
public record Presentation(
    @Nullable String sound,
    @Nullable String androidChannel,
    @Nullable Integer badge,
    boolean quiet) {
  /**
   * The sound and Android channel of one of a category's notifications.
   *
   * @param wantsSound the user's choice, if they have made one
   */
  public static Presentation of(
      CategorySettings category,
      Notification content,
      @Nullable Boolean wantsSound,
      boolean quiet,
      @Nullable Integer badge) {
    String asked = content.sound();
    String channel = category.androidChannel();
    boolean wanted = wantsSound != null ? wantsSound : asked != null || category.audible();
    if (quiet || !wanted || Notification.NO_SOUND.equals(asked)) {
      String muted = category.mutedAndroidChannel();
      return new Presentation(null, muted != null ? muted : channel, badge, quiet);
    }
    String sound = category.sound();
    String own =
        sound == null || sound.equals(Notification.NO_SOUND) ? Notification.DEFAULT_SOUND : sound;
    return new Presentation(asked != null ? asked : own, channel, badge, false);
  }
}
