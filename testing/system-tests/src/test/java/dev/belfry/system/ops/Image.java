package dev.belfry.system.ops;

import static java.util.stream.Collectors.toMap;

import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Documents;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What the Dockerfile's last stage holds, taken from this checkout's build. */
final class Image {
  private static final String DOCKERFILE = Sources.text("Dockerfile");

  private Image() {}

  static List<String> entrypoint() {
    return Sources.texts(Documents.tree(instructions("ENTRYPOINT").get(0)));
  }

  static Map<String, String> environment() {
    return Sources.variables(String.join("\n", instructions("ENV")));
  }

  /** The source of each path in the image. */
  static Map<String, Path> files() {
    return instructions("COPY --from=build").stream()
        .map(copy -> copy.split(" ", 2))
        .collect(
            toMap(copy -> copy[1], copy -> Checkout.root().resolve(copy[0].replace("/src/", ""))));
  }

  private static List<String> instructions(String start) {
    return DOCKERFILE
        .lines()
        .filter(line -> line.startsWith(start + " "))
        .map(line -> line.substring(start.length() + 1))
        .toList();
  }
}
