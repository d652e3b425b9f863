package dev.belfry.contract;

/** The APNs environment that issued a token. */
public enum Environment implements WireName {
  PRODUCTION,
  SANDBOX
}
