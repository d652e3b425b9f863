package dev.belfry.benchmarks;

import dev.belfry.testbed.Build;
import java.io.IOException;
import picocli.CommandLine;

/** Finds or builds the build that an option names. */
public final class OtherBuild {
  private OtherBuild() {}

  /** A name that means nothing is a mistake in the command, which ends it with code 2. */
  public static Build named(String folderOrCommit, CommandLine command) throws IOException {
    System.err.println(
        "Looking for " + folderOrCommit + ". A commit is built once, which takes a few minutes.");
    try {
      return Build.of(folderOrCommit);
    } catch (IllegalArgumentException e) {
      throw new CommandLine.ParameterException(command, e.getMessage(), e);
    }
  }
}
