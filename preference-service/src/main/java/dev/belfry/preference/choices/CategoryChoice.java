package dev.belfry.preference.choices;

import dev.belfry.contract.Channel;
import org.jspecify.annotations.Nullable;

/** What a user has said about one category. What is absent follows the app's default. */
public record CategoryChoice(
    @Nullable Boolean enabled,
    @Nullable Boolean sound,
    @Nullable Switches channels,
    @Nullable Cap cap) {
  static final CategoryChoice UNSET = new CategoryChoice(null, null, null, null);

  public boolean allows(Channel channel) {
    return channels == null || channels.allow(channel);
  }
}
