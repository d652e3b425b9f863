package dev.belfry.contract;

/** What became of a notification for one recipient. */
public enum Status implements WireName {
  REJECTED,
  SCHEDULED,
  HELD,
  RETRYING,
  SUPPRESSED,
  /** The provider took it. That is not proof that it was shown. */
  ACCEPTED,
  FAILED,
  EXPIRED,
  CANCELLED,
  RECEIVED,
  OPENED;

  /** Whether another outcome is still owed. */
  public boolean waiting() {
    return this == SCHEDULED || this == HELD || this == RETRYING;
  }
}
