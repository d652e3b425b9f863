package dev.belfry.system.upgrade;

import dev.belfry.stores.Folders;
import dev.belfry.system.fixture.Programs;
import dev.belfry.testbed.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The first release, built from the git history. It needs git, tar and Maven. */
final class Release {
  private static final String COMMIT = "3910881";

  /** Names a checkout of the release that is already built. */
  private static final String PROPERTY = "belfry.release";

  private Release() {}

  /** Its folder. The build is kept in {@code target/releases}. */
  static synchronized Path home() throws IOException {
    String given = System.getProperty(PROPERTY);
    if (given != null) {
      return Path.of(given).toAbsolutePath();
    }
    Path home = Checkout.root().resolve("target/releases").resolve(COMMIT);
    Path built = home.resolve("built");
    if (!Files.exists(built)) {
      unpack(home);
      Programs.run(
          "mvn",
          "-B",
          "-q",
          "-f",
          home.resolve("pom.xml"),
          "package",
          "-pl",
          "standalone",
          "-am",
          "-Dmaven.test.skip",
          "-Dspotless.check.skip",
          "-Dmaven.compiler.failOnWarning=false",
          "-Derrorprone=-Xplugin:ErrorProne -XepDisableAllChecks -XepExcludedPaths:.*");
      Files.createFile(built);
    }
    return home;
  }

  /** A library's compiled classes, in today's checkout or at the root of the release. */
  static Path classes(Path home, String module) {
    Path libraries = home.resolve("libraries");
    return (Files.isDirectory(libraries) ? libraries : home).resolve(module + "/target/classes");
  }

  private static void unpack(Path home) throws IOException {
    Folders.delete(home);
    Path tar = Files.createDirectories(home).resolve("sources.tar");
    try {
      Programs.run("git", "-C", Checkout.root(), "archive", "--output=" + tar, COMMIT);
    } catch (AssertionError e) {
      throw new AssertionError(
          ("The release, commit %s, is not in this checkout's history. If the clone is shallow, run"
                  + " `git fetch --unshallow`. Or name a built checkout of it with -D%s=FOLDER.")
              .formatted(COMMIT, PROPERTY),
          e);
    }
    Programs.run("tar", "-xf", tar, "-C", home);
    Files.delete(tar);
  }
}
