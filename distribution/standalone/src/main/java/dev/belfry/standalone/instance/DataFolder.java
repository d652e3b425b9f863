package dev.belfry.standalone.instance;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Json;
import dev.belfry.standalone.exit.Exit;
import dev.belfry.stores.CannotStart;
import dev.belfry.stores.Folders;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The {@code --data} option, and the folder that it names. */
public final class DataFolder {
  @Option(
      names = "--data",
      order = 103,
      paramLabel = "DIR",
      description = "The instance's data folder (default: .belfry).")
  Path folder = Path.of(".belfry");

  public Path path() {
    return folder.toAbsolutePath().normalize();
  }

  /** The instance that runs in the folder. */
  public Optional<Instance> instance() {
    return Folders.read(instanceFile())
        .map(json -> Json.read(json.getBytes(UTF_8), Instance.class))
        .filter(Instance::runs);
  }

  /** The instance, for a command that cannot do without one. */
  public Instance running() {
    return instance()
        .orElseThrow(
            () ->
                Exit.UNREACHABLE.because(
                    "No Belfry runs in "
                        + path()
                        + ". Start one with `belfry up`, or name one with --data or --url."));
  }

  public void announce(Instance instance) {
    Folders.writePrivate(instanceFile(), Json.mapper().valueToTree(instance).toPrettyString());
  }

  /** Takes the folder for this process. The system releases the lock however the process ends. */
  public AutoCloseable lock() {
    try {
      // Kafka's files hold every notification's text.
      Files.createDirectories(
          path(),
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      FileChannel lock =
          FileChannel.open(
              path().resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        String by =
            instance()
                .map(other -> "the Belfry at " + other.url() + " (process " + other.pid() + ")")
                .orElse("another Belfry");
        throw new CannotStart(
            "The data folder %s is in use by %s. Stop that one, or choose another with --data."
                .formatted(path(), by));
      }
      Files.deleteIfExists(instanceFile());
      return () -> {
        Files.deleteIfExists(instanceFile());
        lock.close();
      };
    } catch (IOException e) {
      throw new CannotStart("The data folder " + path() + " cannot be written: " + e, e);
    }
  }

  private Path instanceFile() {
    return path().resolve("instance.json");
  }
}
