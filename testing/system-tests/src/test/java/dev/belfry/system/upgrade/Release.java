package dev.belfry.system.upgrade;

import dev.belfry.testbed.Build;
import java.io.IOException;

/** The first release. {@code -Dbelfry.release=FOLDER} names a built checkout of it. */
final class Release {
  private Release() {}

  static Build build() throws IOException {
    return Build.of(System.getProperty("belfry.release", "3910881"));
  }
}
