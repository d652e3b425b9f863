package dev.belfry.preference.choices;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Channel;
import dev.belfry.contract.Route;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.CapSettings;
import dev.belfry.settings.CategorySettings;
import dev.belfry.settings.RouteSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One category as it stands for one user: the app's defaults with the user's choices over them. */
public record Category(
    String name, CategorySettings defaults, CategoryChoice choice, Preferences user) {

  /** For no name, the category {@link CategorySettings#DEFAULT}. */
  public static Category of(@Nullable String name, AppSettings app, Preferences user) {
    String known = requireNonNullElse(name, CategorySettings.DEFAULT);
    return new Category(known, CategorySettings.of(app, name), user.category(known), user);
  }

  public boolean enabled() {
    return defaults.mandatory() || requireNonNullElse(choice.enabled(), defaults.enabled());
  }

  public Route route() {
    RouteSettings route = defaults.route();
    return route == null ? Route.PUSH : route.route();
  }

  /** The preference that has switched a channel off, or null if it is on. */
  public @Nullable String switchAgainst(Channel channel) {
    if (defaults.mandatory()) {
      return null;
    }
    if (!user.channels().allow(channel)) {
      return "channels." + channel.wire();
    }
    return choice.allows(channel) ? null : path("channels." + channel.wire());
  }

  /** The app's cap and the user's own. Both apply, so a user can only tighten the app's. */
  public List<Cap> caps() {
    CapSettings apps = defaults.cap();
    Cap own = defaults.mandatory() ? null : choice.cap();
    if (apps == null) {
      return own == null ? List.of() : List.of(own);
    }
    return own == null ? List.of(Cap.of(apps)) : List.of(Cap.of(apps), own);
  }

  /** How the history names one of its preferences. */
  public String path(String field) {
    return "categories." + name + "." + field;
  }
}
