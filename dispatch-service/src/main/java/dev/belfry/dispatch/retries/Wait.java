package dev.belfry.dispatch.retries;

import dev.belfry.contract.WireName;

/** Why a delivery goes to its credential's backlog untried. The wire name is the reason shown. */
public enum Wait implements WireName {
  /** More arrives than the credential's limits let out. */
  BACKLOG,
  PROVIDER_UNAVAILABLE,
  CREDENTIAL_PAUSED
}
