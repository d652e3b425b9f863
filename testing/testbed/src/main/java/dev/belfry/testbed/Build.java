package dev.belfry.testbed;

import dev.belfry.stores.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A checkout of Belfry that is built, with the name that it goes by in reports. */
public record Build(String name, Path home) {

  public static Build today() {
    return new Build("today's build", Checkout.root());
  }

  /**
   * A built checkout's folder, or else a commit of this checkout's history. That takes git, tar and
   * Maven, and its build is kept in {@code target/releases}.
   *
   * @throws IllegalArgumentException if it is neither
   */
  public static synchronized Build of(String folderOrCommit) throws IOException {
    Path folder = Path.of(folderOrCommit).toAbsolutePath();
    if (Files.isRegularFile(folder.resolve("belfry"))) {
      return new Build(folderOrCommit, requireBuilt(folder));
    }
    String commit = commit(folderOrCommit);
    Path home = Checkout.root().resolve("target/releases").resolve(commit);
    Path built = home.resolve("built");
    if (!Files.exists(built)) {
      unpack(commit, home);
      compile(home);
      Files.createFile(built);
    }
    return new Build(commit, home);
  }

  /** A module's folder. The first release has them all at its root. */
  public Path module(String name) {
    return module(home, name);
  }

  private static Path module(Path home, String name) {
    return List.of("libraries", "distribution").stream()
        .map(group -> home.resolve(group).resolve(name))
        .filter(Files::isDirectory)
        .findFirst()
        .orElse(home.resolve(name));
  }

  private static Path requireBuilt(Path home) {
    for (String name : List.of("dispatch-service", "standalone")) {
      if (!Files.exists(module(home, name).resolve("target/quarkus-app/quarkus-run.jar"))) {
        throw new IllegalArgumentException(
            home + " is not built. Run `mvn package -Dmaven.test.skip` there.");
      }
    }
    return home;
  }

  private static String commit(String name) throws IOException {
    try {
      return git(
              "rev-parse",
              "--verify",
              "--quiet",
              "--short=7",
              "--end-of-options",
              name + "^{commit}")
          .strip();
    } catch (AssertionError e) {
      throw new IllegalArgumentException(
          name
              + " is neither a checkout of Belfry nor a commit in this checkout's history."
              + " If the clone is shallow, run `git fetch --unshallow`.",
          e);
    }
  }

  private static void unpack(String commit, Path home) throws IOException {
    Folders.delete(home);
    Path tar = Files.createDirectories(home).resolve("sources.tar");
    git("archive", "--output=" + tar, commit);
    Programs.run("tar", "-xf", tar, "-C", home);
    Files.delete(tar);
  }

  private static void compile(Path home) throws IOException {
    Programs.run(
        "mvn",
        "-B",
        "-q",
        "-f",
        home.resolve("pom.xml"),
        "package",
        "-pl",
        ":standalone",
        "-am",
        "-Dmaven.test.skip",
        "-Dspotless.check.skip",
        "-Dmaven.compiler.failOnWarning=false",
        "-Derrorprone=-Xplugin:ErrorProne -XepDisableAllChecks -XepExcludedPaths:.*");
  }

  private static String git(String... arguments) throws IOException {
    return Programs.run(
        Stream.concat(Stream.of("git", "-C", Checkout.root().toString()), Stream.of(arguments))
            .toArray());
  }
}
