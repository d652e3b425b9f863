package dev.belfry.settings;

import dev.belfry.contract.WireName;
import java.util.List;

/**
 * What one replica of the gateway does.
 *
 * @param jobs empty for all of them
 */
public record GatewaySettings(List<Job> jobs) {
  /** The parts of the gateway that scale differently. */
  public enum Job implements WireName {
    /** Answers HTTP requests. */
    API,
    /** Reads the public topics, and releases scheduled notifications. */
    INTAKE,
    /** Files outcomes, and counts them. */
    HISTORY,
    /** Stores deliveries to the inbox. */
    INBOX,
    /** Calls backends with outcomes. */
    WEBHOOKS
  }

  public boolean runs(Job job) {
    return jobs.isEmpty() || jobs.contains(job);
  }
}
