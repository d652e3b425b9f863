package dev.belfry.stores;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Small files and folders, written so that a kill leaves each either whole or absent. */
public final class Folders {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final int TAIL_BYTES = 64 << 10;

  /** Fills an empty folder. */
  interface Filler {
    void fill(Path folder) throws IOException;
  }

  private Folders() {}

  /** 192 random bits, in characters that need no quoting anywhere. */
  public static String randomKey() {
    byte[] bytes = new byte[24];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** The file's text, which is made and written if there is none yet. */
  public static String remembered(Path file, Supplier<String> first) {
    return read(file)
        .orElseGet(
            () -> {
              String text = first.get();
              writePrivate(file, text);
              return text;
            });
  }

  public static Optional<String> read(Path file) {
    try {
      return Optional.of(Files.readString(file).strip());
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + file + ": " + e, e);
    }
  }

  /** Writes a file that only its owner can read. */
  public static void writePrivate(Path file, String text) {
    try {
      Path folder = Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
      Path draft = Files.createTempFile(folder, ".draft", "");
      Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + file + ": " + e, e);
    }
  }

  /** A log's last lines. */
  public static String tail(Path log, int count) {
    try (InputStream in = Files.newInputStream(log)) {
      in.skipNBytes(Math.max(0, Files.size(log) - TAIL_BYTES));
      List<String> lines = new String(in.readNBytes(TAIL_BYTES), UTF_8).lines().toList();
      return String.join("\n", lines.subList(Math.max(0, lines.size() - count), lines.size()));
    } catch (IOException e) {
      return "(" + log + " cannot be read)";
    }
  }

  /** Deletes a folder and all in it, following no link. */
  public static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  /** Fills a folder under another name, and gives it its own only when it is complete. */
  static void makeWhole(Path folder, Filler filler) throws IOException {
    Path parent = Files.createDirectories(requireNonNull(folder.getParent()));
    Path draft = Files.createTempDirectory(parent, ".draft");
    try {
      filler.fill(draft);
      Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // Another process may have made it meanwhile.
      if (!Files.exists(folder)) {
        throw e;
      }
    } finally {
      delete(draft);
    }
  }
}
