package dev.belfry.preference.choices;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.belfry.contract.Json;
import dev.belfry.preference.quiethours.Window;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One user's own choices, as stored and as the API shows them.
 *
 * @param allowTimeSensitive whether time-sensitive notifications pass quiet hours and a pause
 */
public record Preferences(
    boolean enabled,
    @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable ZoneId timeZone,
    @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable Instant pausedUntil,
    List<Window> quietHours,
    boolean allowTimeSensitive,
    Switches channels,
    Map<String, CategoryChoice> categories) {

  public static final Preferences DEFAULTS =
      new Preferences(true, null, null, List.of(), true, Switches.UNSET, Map.of());

  /** Reads a stored document, which was checked when it was written. */
  public static Preferences stored(String document) {
    return Json.read(document.getBytes(UTF_8), Preferences.class);
  }

  public CategoryChoice category(String name) {
    return categories.getOrDefault(name, CategoryChoice.UNSET);
  }

  /** Whether whatever is held or scheduled under {@code other} would be due at the same time. */
  boolean sameTiming(Preferences other) {
    return Objects.equals(timeZone, other.timeZone)
        && quietHours.equals(other.quietHours)
        && allowTimeSensitive == other.allowTimeSensitive;
  }
}
