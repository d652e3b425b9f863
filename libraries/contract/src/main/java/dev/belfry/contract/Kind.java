package dev.belfry.contract;

/** What a notification does on the device. */
public enum Kind implements WireName {
  ALERT,
  SILENT,
  VOIP,
  LIVE_ACTIVITY
}
