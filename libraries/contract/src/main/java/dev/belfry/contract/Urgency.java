package dev.belfry.contract;

/** How much a notification may interrupt. */
public enum Urgency implements WireName {
  LOW,
  NORMAL,
  TIME_SENSITIVE,
  CRITICAL
}
