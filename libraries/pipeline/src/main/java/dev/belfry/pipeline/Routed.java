package dev.belfry.pipeline;

/** A record that knows where it is published. */
public interface Routed {
  String topic();

  String key();
}
