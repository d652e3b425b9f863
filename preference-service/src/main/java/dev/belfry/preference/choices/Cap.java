package dev.belfry.preference.choices;

import dev.belfry.settings.CapSettings;

/** At most {@code limit} notifications within any {@code perSeconds}. */
public record Cap(int limit, int perSeconds) {
  public static Cap of(CapSettings settings) {
    return new Cap(settings.limit(), (int) settings.per().toSeconds());
  }
}
