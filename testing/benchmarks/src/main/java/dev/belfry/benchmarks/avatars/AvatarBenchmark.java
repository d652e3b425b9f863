package dev.belfry.benchmarks.avatars;

import dev.belfry.stores.Folders;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Origin;
import dev.belfry.testbed.Photos;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Standalone;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Fetches and decodes a picture as a phone's extension does: from the cache, and from its origin.
 */
@Command(
    name = "avatars",
    description = "Compares a hit in the avatar cache with fetching the original.")
public final class AvatarBenchmark implements Callable<Integer> {
  private static final String SETTINGS =
      """
      belfry:
        avatars: { allow-private-hosts: [127.0.0.1] }
        kafka: { partitions: 1 }
        apps: { bench: {} }
      """;
  private static final int WARM_UP = 3000;
  private static final int FETCHES = 200;
  private static final int DECODES = 9;
  private static final String ROW = "%-34s %16s %16s %8s%n";

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this.")
  boolean help;

  @Override
  public Integer call() throws IOException {
    Path folder = Files.createTempDirectory("belfry-bench-avatars");
    System.out.println("Starting Belfry...");
    try (Standalone belfry = Standalone.start(Setup.in(folder).yaml(SETTINGS))) {
      compare(belfry, 4032, 3024);
      compare(belfry, 1024, 1024);
    } finally {
      Folders.delete(folder);
    }
    return 0;
  }

  private static void compare(Belfry belfry, int width, int height) {
    try (Origin origin = Origin.serving(Photos.jpeg(width, height))) {
      Api phone = belfry.anonymous();
      Api direct = Api.of(origin.url());
      String link = newLink(belfry, origin);
      byte[] small = bytes(phone.get(link));
      byte[] original = bytes(direct.get("/photo"));
      System.out.printf(
          "%nA generated photo of %d x %d, on loopback. Times are medians.%n", width, height);
      System.out.printf(ROW, "", "original", "cache hit", "ratio");
      row("Bytes", "%,.0f", original.length, small.length);
      row(
          "Fetch (ms)",
          "%.2f",
          median(FETCHES, FETCHES, () -> bytes(direct.get("/photo"))),
          median(WARM_UP, FETCHES, () -> hit(phone, link)));
      row(
          "Fetch and decode (ms)",
          "%.2f",
          median(DECODES, DECODES, () -> Photos.decode(bytes(direct.get("/photo")))),
          median(FETCHES, FETCHES, () -> Photos.decode(hit(phone, link))));
      row("Decoded, at 4 bytes a pixel", "%,.0f", bitmapBytes(original), bitmapBytes(small));
      System.out.printf(
          "From a prefetch of a new source to its picture: %.0f ms%n",
          median(DECODES, DECODES, () -> bytes(phone.get(newLink(belfry, origin)))));
    }
  }

  private static String newLink(Belfry belfry, Origin origin) {
    Map<String, String> source = Map.of("url", origin.url() + "/" + UUID.randomUUID());
    return belfry
        .app("bench")
        .post("/v1/avatars/prefetch", source)
        .expect(202)
        .path("link")
        .asText();
  }

  private static byte[] hit(Api phone, String link) {
    Reply reply = phone.get(link);
    if (!"hit".equals(reply.header("Belfry-Avatar"))) {
      throw new IllegalStateException("Expected a cache hit, but " + reply);
    }
    return bytes(reply);
  }

  private static byte[] bytes(Reply reply) {
    if (reply.status() != 200) {
      throw new IllegalStateException(reply.toString());
    }
    return reply.bytes();
  }

  private static double bitmapBytes(byte[] file) {
    BufferedImage image = Photos.decode(file);
    return 4.0 * image.getWidth() * image.getHeight();
  }

  private static double median(int warmUp, int runs, Runnable work) {
    IntStream.range(0, warmUp).forEach(run -> work.run());
    double[] millis = new double[runs];
    for (int run = 0; run < runs; run++) {
      long start = System.nanoTime();
      work.run();
      millis[run] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(millis);
    return millis[runs / 2];
  }

  private static void row(String measure, String format, double original, double cached) {
    System.out.printf(
        ROW,
        measure,
        format.formatted(original),
        format.formatted(cached),
        "%.1fx".formatted(original / cached));
  }
}
