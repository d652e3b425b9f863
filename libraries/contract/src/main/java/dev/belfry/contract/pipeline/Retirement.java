package dev.belfry.contract.pipeline;

import dev.belfry.contract.Provider;
import java.time.Instant;

/**
 * A provider's word that a token is dead.
 *
 * @param reason the provider's own code
 * @param since when it was found dead; a later registration overrules it
 * @deprecated Internal to Belfry; now in its {@code pipeline} module.
 */
@Deprecated
public record Retirement(String app, Provider provider, String token, String reason, Instant since)
    implements Routed {
  @Override
  public String topic() {
    return InnerTopics.RETIREMENTS;
  }

  @Override
  public String key() {
    return app + "/" + Ids.of(token);
  }

  @Override
  public String toString() {
    return "Retirement[" + app + ", " + provider.wire() + ", " + reason + "]";
  }
}
