package dev.belfry.simulator;

import java.util.Locale;

/** The simulator's ports, in the order in which they follow a fixed first port. */
public enum Port {
  CONTROL,
  APNS,
  APNS_SANDBOX,
  FCM,
  EXPO,
  WEB_PUSH,
  SMS;

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
