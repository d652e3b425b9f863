package dev.belfry.settings;

import dev.belfry.contract.WireName;
import java.net.URI;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Logs and traces.
 *
 * @param tracesUrl an OTLP/HTTP collector; without it nothing is traced
 * @param tracesHeaders sent with each export, for a collector that wants credentials
 * @param newTraces the share of notifications without a {@code traceparent} that start a trace
 */
public record TelemetrySettings(
    @Default("false") boolean jsonLogs,
    @Default("problems") LoggedOutcomes logOutcomes,
    @Nullable URI tracesUrl,
    Map<String, Secret> tracesHeaders,
    @Default("0.01") double newTraces) {

  /** Which outcomes get a line in the log. */
  public enum LoggedOutcomes implements WireName {
    NONE,
    PROBLEMS,
    ALL
  }

  public TelemetrySettings {
    if (newTraces > 1) {
      throw new BadSetting("new-traces", "must be a share from 0 to 1, such as 0.01");
    }
  }
}
