package dev.belfry.gateway.templates;

import dev.belfry.pipeline.Variant;
import java.util.List;

/**
 * A template with a request's variables in it.
 *
 * @param reference the name and the version that was used, as {@code welcome@3}
 * @param variants the default first
 * @param characters the length of all its texts
 */
public record Filled(String reference, List<Variant> variants, int characters) {
  public Variant fallback() {
    return variants.get(0);
  }
}
