package dev.belfry.settings;

import dev.belfry.contract.Channel;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Route;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A category's {@link Route}. */
public record RouteSettings(
    @Default("all") Route.Mode mode,
    List<Channel> channels,
    @AtLeast(1000) @Nullable Duration escalateAfter) {

  public RouteSettings {
    channels = List.copyOf(new LinkedHashSet<>(channels));
    if (channels.isEmpty()) {
      throw new BadSetting("channels", "must name at least one of push, inbox, email, sms");
    }
    if (escalateAfter != null && mode != Route.Mode.FIRST) {
      throw new BadSetting("escalate-after", "needs the mode first");
    }
    if (escalateAfter != null && escalateAfter.toSeconds() > NotificationReader.MAX_TTL_SECONDS) {
      throw new BadSetting("escalate-after", "must be at most 28d");
    }
  }

  public Route route() {
    return new Route(
        mode, channels, escalateAfter == null ? null : (int) escalateAfter.toSeconds());
  }
}
