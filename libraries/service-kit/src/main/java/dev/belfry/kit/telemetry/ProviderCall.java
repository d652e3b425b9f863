package dev.belfry.kit.telemetry;

/** A request to a provider that has not been answered yet. */
public interface ProviderCall {
  ProviderCall UNTRACED = (answer, failed) -> {};

  /** Ends it, from any thread. The answer is a fixed word, never the provider's own text. */
  void end(String answer, boolean failed);
}
