package dev.belfry.simulator.credentials;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.wire.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** A few named values that outlive a restart. */
public final class StateFile {
  private final Path file;
  private final Map<String, String> values = new ConcurrentHashMap<>();

  public StateFile(Path file) {
    this.file = file;
    if (Files.exists(file)) {
      JsonNode stored = Json.parse(Keys.unchecked(() -> Files.readString(file)));
      if (!stored.isObject()) {
        throw new IllegalStateException(file + " is damaged. Delete it to have it made again.");
      }
      stored.properties().forEach(entry -> values.put(entry.getKey(), entry.getValue().asText()));
    }
  }

  /** Gives an empty string for a name that was never put. */
  public String get(String name) {
    return values.getOrDefault(name, "");
  }

  public synchronized void put(Map<String, String> more) {
    values.putAll(more);
    write(file, Json.of(new TreeMap<>(values)).toPrettyString());
  }

  public static void write(Path file, String text) {
    write(file, text.getBytes(UTF_8));
  }

  /** Replaces a file in one step, as a client may be watching it, and only if it would change. */
  static void write(Path file, byte[] content) {
    try {
      if (Files.exists(file) && Arrays.equals(Files.readAllBytes(file), content)) {
        return;
      }
      Files.createDirectories(file.toAbsolutePath().getParent());
      Path draft = Files.write(file.resolveSibling(file.getFileName() + ".new"), content);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException("The simulator cannot write " + file + ": " + e, e);
    }
  }
}
