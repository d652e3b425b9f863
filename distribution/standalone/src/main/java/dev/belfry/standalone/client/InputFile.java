package dev.belfry.standalone.client;

import dev.belfry.kit.failures.Causes;
import dev.belfry.standalone.exit.Exit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A file that a command is given, where {@code -} means standard input. */
public final class InputFile {
  private InputFile() {}

  public static InputStream open(Path file) {
    if (file.toString().equals("-")) {
      return System.in;
    }
    if (Files.isDirectory(file)) {
      throw Exit.BAD_INPUT.because(file + " is a folder; name a file.");
    }
    try {
      return Files.newInputStream(file);
    } catch (NoSuchFileException e) {
      throw Exit.BAD_INPUT.because(file + " does not exist.");
    } catch (IOException e) {
      throw Exit.BAD_INPUT.because(file + " cannot be read: " + Causes.describe(e));
    }
  }
}
