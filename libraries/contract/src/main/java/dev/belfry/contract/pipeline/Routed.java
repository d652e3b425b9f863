package dev.belfry.contract.pipeline;

/**
 * A record that knows where it is published.
 *
 * @deprecated Internal to Belfry; now in its {@code pipeline} module.
 */
@Deprecated
public interface Routed {
  String topic();

  String key();
}
