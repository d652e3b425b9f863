package dev.belfry.pipeline;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Urgency;
import dev.belfry.contract.WireName;

/** Each inner topic has a bulk twin, so that a campaign never queues ahead of a chat message. */
public enum Lane implements WireName {
  EXPRESS,
  BULK;

  private static final int MOST_EXPRESS_RECIPIENTS = 100;

  public static Lane of(Audience to, Urgency urgency) {
    int listed = Integer.MAX_VALUE;
    if (to instanceof Audience.Users users) {
      listed = users.users().size();
    } else if (to instanceof Audience.Devices devices) {
      listed = devices.devices().size();
    }
    return urgency == Urgency.LOW || listed > MOST_EXPRESS_RECIPIENTS ? BULK : EXPRESS;
  }

  /** This lane's version of a topic, stage or timer name. */
  public String twin(String name) {
    return this == BULK ? name + ".bulk" : name;
  }
}
