package dev.belfry.dispatch.protection;

import dev.belfry.contract.WireName;

/** How a credential is doing, from well to worst. */
public enum State implements WireName {
  OK,
  /** The provider fails or is out of reach, so only probes are sent. */
  UNAVAILABLE,
  /** So many tokens are doubted that the settings are suspect, and none is retired for it. */
  BRAKED,
  /** The provider refuses the credential, so only probes are sent. */
  PAUSED
}
