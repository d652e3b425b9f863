package dev.belfry.settings;

import dev.belfry.contract.Status;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A backend's address for outcomes.
 *
 * @param secret several while one is being rotated; only the gateway needs it
 * @param statuses the ones to send; empty for all
 * @param caFile trusted instead of the system's authorities
 * @param maxInFlight how many calls each replica makes at once
 */
public record WebhookSettings(
    URI url,
    List<Secret> secret,
    List<Status> statuses,
    @Nullable Path caFile,
    @Default("10s") Duration timeout,
    @Default("32") int maxInFlight,
    @Default("5s") Duration firstDelay,
    @Default("1h") Duration maxDelay,
    @Default("3d") Duration giveUpAfter) {
  /** A call in flight must end within the time that a shutdown has. */
  private static final Duration LONGEST_TIMEOUT = Duration.ofSeconds(20);

  private static final int MOST_IN_FLIGHT = 1000;

  public WebhookSettings {
    if (url.getHost() == null
        || url.getRawUserInfo() != null
        || !("https".equals(url.getScheme()) || "http".equals(url.getScheme()))) {
      throw new BadSetting("url", "must be an http or https URL with no user name or password");
    }
    if (timeout.compareTo(LONGEST_TIMEOUT) > 0) {
      throw new BadSetting("timeout", "must be at most 20s");
    }
    if (maxInFlight > MOST_IN_FLIGHT) {
      throw new BadSetting("max-in-flight", "must be at most " + MOST_IN_FLIGHT);
    }
    if (maxDelay.compareTo(firstDelay) < 0) {
      throw new BadSetting("max-delay", "must not be shorter than first-delay");
    }
  }
}
