package dev.belfry.preference.choices;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.belfry.contract.Channel;
import dev.belfry.preference.quiethours.Window;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.CategorySettings;
import java.time.Instant;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * All that a settings screen shows, with every default filled in.
 *
 * @param timeZone null while it follows the user's latest device, and else {@code appTimeZone}
 * @param pausedUntil null once the pause is over
 * @param categories the app's, in the order of its settings
 */
public record EffectiveSettings(
    boolean enabled,
    @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable ZoneId timeZone,
    ZoneId appTimeZone,
    @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable Instant pausedUntil,
    List<Window> quietHours,
    boolean allowTimeSensitive,
    Map<String, Boolean> channels,
    List<Row> categories) {

  /**
   * One category's row on the screen.
   *
   * @param channels those of its route, and whether each is open to it
   */
  public record Row(
      String name,
      String title,
      @Nullable String description,
      boolean mandatory,
      boolean enabled,
      boolean sound,
      Map<String, Boolean> channels,
      List<Cap> caps) {}

  static EffectiveSettings of(AppSettings app, Preferences user, Instant now) {
    Instant pausedUntil = user.pausedUntil();
    return new EffectiveSettings(
        user.enabled(),
        user.timeZone(),
        app.timeZone(),
        pausedUntil != null && pausedUntil.isAfter(now) ? pausedUntil : null,
        user.quietHours(),
        user.allowTimeSensitive(),
        switches(List.of(Channel.values()), user.channels()::allow),
        app.categories().keySet().stream().map(name -> row(Category.of(name, app, user))).toList());
  }

  private static Row row(Category category) {
    CategorySettings defaults = category.defaults();
    return new Row(
        category.name(),
        requireNonNullElse(defaults.title(), category.name()),
        defaults.description(),
        defaults.mandatory(),
        category.enabled(),
        requireNonNullElse(category.choice().sound(), defaults.audible()),
        switches(category.route().channels(), channel -> category.switchAgainst(channel) == null),
        category.caps());
  }

  private static Map<String, Boolean> switches(List<Channel> channels, Predicate<Channel> on) {
    Map<String, Boolean> switches = new LinkedHashMap<>();
    channels.forEach(channel -> switches.put(channel.wire(), on.test(channel)));
    return switches;
  }
}
