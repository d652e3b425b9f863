package dev.belfry.avatar.picture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.avatar.Pictures;
import dev.belfry.avatar.Unavailable;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Shrinks the costliest files that the limits allow, all at once, in a JVM of its own. It has half
 * of the service's 256 MB: the other half is for downloads and the service itself.
 */
class SmallHeapTest {
  @Test
  void theLargestPicturesFitAndLargerOnesAreRefused(@TempDir Path folder) throws Exception {
    Files.write(
        folder.resolve("49mp.jpg"),
        Pictures.write(Pictures.quarters(7000, 7000, BufferedImage.TYPE_3BYTE_BGR), "jpeg"));
    Files.write(
        folder.resolve("49mp.png"),
        Pictures.write(Pictures.quarters(7000, 7000, BufferedImage.TYPE_BYTE_BINARY), "png"));
    Files.write(folder.resolve("900mp.png"), Pictures.pngClaiming(30_000, 30_000));
    for (String name :
        List.of("lossy-49mp", "lossy-alpha-9mp", "lossless-alpha-9mp", "lossless-12mp")) {
      Files.write(folder.resolve(name + ".webp"), Pictures.webp(name));
    }

    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                ShrinkAll.class.getName(),
                folder.toString())
            .redirectErrorStream(true)
            .start();
    try {
      assertThat(new String(jvm.getInputStream().readAllBytes(), UTF_8).lines())
          .contains(
              "49mp.jpg: red green blue yellow",
              "49mp.png: black black black white",
              "900mp.png: TOO_MANY_PIXELS",
              "lossy-49mp.webp: red green blue yellow",
              "lossy-alpha-9mp.webp: red green blue clear",
              "lossless-alpha-9mp.webp: red green blue clear",
              "lossless-12mp.webp: TOO_MANY_PIXELS");
    } finally {
      jvm.destroyForcibly();
    }
  }

  /** Prints what each file in a folder becomes. */
  static final class ShrinkAll {
    private ShrinkAll() {}

    public static void main(String[] arguments) throws IOException {
      List<CompletableFuture<String>> lines = new ArrayList<>();
      try (Shrinker shrinker = new Shrinker(256, 50_000_000);
          Stream<Path> files = Files.list(Path.of(arguments[0]))) {
        for (Path file : files.toList()) {
          byte[] bytes = Files.readAllBytes(file);
          lines.add(
              shrinker
                  .shrink(() -> bytes)
                  .thenApply(picture -> Pictures.quartersOf(picture.bytes()))
                  .exceptionally(refused -> ((Unavailable) refused.getCause()).failure().name())
                  .thenApply(result -> file.getFileName() + ": " + result));
        }
        lines.forEach(line -> System.out.println(line.join()));
      }
    }
  }
}
