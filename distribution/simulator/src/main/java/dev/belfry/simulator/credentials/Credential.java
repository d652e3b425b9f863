package dev.belfry.simulator.credentials;

/** The credentials that each app has. */
public enum Credential {
  APNS_KEY,
  APNS_CERTIFICATE,
  FCM,
  EXPO,
  VAPID,
  SMS
}
