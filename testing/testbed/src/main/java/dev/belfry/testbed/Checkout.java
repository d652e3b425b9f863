package dev.belfry.testbed;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;

/** The sources that the product under test was built from. */
public final class Checkout {
  private Checkout() {}

  /** The folder of the belfry script that started this JVM, or else the nearest one above. */
  public static Path root() {
    Path start = Path.of(requireNonNullElse(System.getenv("BELFRY_HOME"), "")).toAbsolutePath();
    for (Path folder = start; folder != null; folder = folder.getParent()) {
      if (Files.isRegularFile(folder.resolve("belfry"))) {
        return folder;
      }
    }
    throw new IllegalStateException("There is no belfry script in or above " + start);
  }
}
