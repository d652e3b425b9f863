package dev.belfry.contract;

/** A way to reach a user, which they can switch off as a whole. */
public enum Channel implements WireName {
  PUSH,
  INBOX,
  EMAIL,
  SMS
}
