package dev.belfry.system.ops;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.testbed.Documents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The alert rules, their own tests and their runbook entries. */
class AlertsTest {
  @Test
  void eachAlertHasARunbookEntry() {
    assertThat(
            Sources.text("docs/runbook.md").lines().filter(line -> line.startsWith("### Belfry")))
        .map(heading -> heading.substring("### ".length()))
        .containsExactlyElementsOf(Monitoring.alerts());
  }

  @Test
  void eachAlertIsTestedBothQuietAndFiring() {
    List<JsonNode> checks = Monitoring.file("alerts-test.yaml").findParents("alertname");
    for (String alert : Monitoring.alerts()) {
      assertThat(checks)
          .as(alert)
          .filteredOn(check -> check.path("alertname").asText().equals(alert))
          .extracting(check -> check.path("exp_alerts").isEmpty())
          .contains(true, false);
    }
  }

  @Test
  @Tag("outside")
  void promtoolPassesTheRulesAndTheScrapeSettings() {
    assertThat(Tools.run("promtool", "test", "rules", Monitoring.FOLDER + "alerts-test.yaml"))
        .contains("SUCCESS");
    assertThat(Tools.run("promtool", "check", "config", "deploy/compose/prometheus.yaml"))
        .contains(Monitoring.alerts().size() + " rules found");
  }

  @Test
  @Tag("outside")
  void promtoolReadsEveryQueryOfTheDashboard(@TempDir Path folder) throws IOException {
    List<String> queries = Monitoring.queries();
    List<Map<String, String>> rules =
        IntStream.range(0, queries.size())
            .mapToObj(at -> Map.of("record", "query" + at, "expr", queries.get(at)))
            .toList();
    Path file = folder.resolve("queries.yaml");
    Files.write(
        file,
        Documents.bytes(Map.of("groups", List.of(Map.of("name", "queries", "rules", rules)))));
    assertThat(Tools.run("promtool", "check", "rules", file.toString()))
        .contains(queries.size() + " rules found");
  }
}
