package dev.belfry.testbed;

import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/** Keeps tests that share an instance out of each other's way. */
public final class Names {
  private Names() {}

  public static String unique(String prefix) {
    return prefix + "-" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
  }
}
