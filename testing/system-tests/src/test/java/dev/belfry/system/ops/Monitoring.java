package dev.belfry.system.ops;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;

/** The alert rules and the dashboard. */
final class Monitoring {
  static final String FOLDER = "deploy/monitoring/";

  private Monitoring() {}

  static JsonNode file(String name) {
    return Sources.yaml(Sources.text(FOLDER + name)).get(0);
  }

  static List<String> alerts() {
    return file("alerts.yaml").findValuesAsText("alert");
  }

  /** Every PromQL expression in both, with Grafana's variables filled in. */
  static List<String> queries() {
    return Stream.of("alerts.yaml", "dashboard.json")
        .flatMap(name -> file(name).findValuesAsText("expr").stream())
        .map(query -> query.replace("$__rate_interval", "1m").replace("$app", ".*"))
        .toList();
  }
}
