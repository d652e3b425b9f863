package dev.belfry.benchmarks.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.testbed.AppClient;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * A stored template, and the longest list that Belfry will fill it with.
 *
 * @param nanos how long one filling took
 */
record CostlyTemplate(String name, String list, int items, long nanos) {
  private static final int MOST_ITEMS = 100_000;

  /**
   * Tries several shapes against Belfry's present limits, and gives the slowest that it accepts.
   */
  static CostlyTemplate find(AppClient app) {
    return Stream.of(
            store(app, "comments", "list", "{{!}}".repeat(50_000)),
            store(app, "few-comments", "list", "{{!}}".repeat(100)),
            store(app, "long-name", "k".repeat(10_000), ""),
            store(app, "look-ups", "list", "{{#missing}}{{/missing}}".repeat(90)),
            store(app, "output", "list", "{{.}}"))
        .flatMap(Optional::stream)
        .max(Comparator.comparingLong(CostlyTemplate::nanos))
        .orElseThrow();
  }

  /** Its part of a request. */
  String fields() {
    return "\"template\":\"" + name + "\"," + variables(list, items);
  }

  private static Optional<CostlyTemplate> store(
      AppClient app, String name, String list, String inside) {
    String body = "x{{#" + list + "}}" + inside + "{{/" + list + "}}";
    if (app.put("/v1/templates/" + name, Map.of("body", body)).status() >= 400) {
      return Optional.empty();
    }
    IntPredicate fills =
        items ->
            app.post(
                        "/v1/templates/" + name + "/render",
                        ("{" + variables(list, items) + "}").getBytes(UTF_8))
                    .status()
                == 200;
    int accepted = 0;
    // To within a hundredth or so of the limit.
    for (int refused = MOST_ITEMS; refused - accepted > 1 + accepted / 100; ) {
      int middle = (accepted + refused) / 2;
      if (fills.test(middle)) {
        accepted = middle;
      } else {
        refused = middle;
      }
    }
    long quickest = Long.MAX_VALUE;
    for (int at = 0; at < 3; at++) {
      long began = System.nanoTime();
      if (!fills.test(accepted)) {
        return Optional.empty();
      }
      quickest = Math.min(quickest, System.nanoTime() - began);
    }
    return Optional.of(new CostlyTemplate(name, list, accepted, quickest));
  }

  private static String variables(String list, int items) {
    return "\"variables\":{\""
        + list
        + "\":["
        + String.join(",", Collections.nCopies(items, "0"))
        + "]}";
  }
}
