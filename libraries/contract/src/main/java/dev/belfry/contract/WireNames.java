package dev.belfry.contract;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Remembers how each constant is written, since every record holds several. */
final class WireNames {
  private static final Map<String, String> WRITTEN = new ConcurrentHashMap<>();

  private WireNames() {}

  static String of(String constant) {
    String known = WRITTEN.get(constant);
    return known != null
        ? known
        : WRITTEN.computeIfAbsent(
            constant, name -> name.toLowerCase(Locale.ROOT).replace('_', '-'));
  }
}
