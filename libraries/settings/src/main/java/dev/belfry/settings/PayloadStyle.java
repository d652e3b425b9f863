package dev.belfry.settings;

import dev.belfry.contract.WireName;

/** Where an app's client library looks for a notification's data. */
public enum PayloadStyle implements WireName {
  STANDARD,
  FLAT,
  EXPO,
  BLUESKY
}
