package dev.belfry.system.ops;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The metrics that the dashboard, the alerts and the docs name, against those that are served. */
@SystemTest
class MetricsTest {
  private static final Pattern METRIC = Pattern.compile("\\b(?:belfry|http|jvm|process)_\\w+");
  private static final Pattern SELECTED = Pattern.compile("(\\w+)(?:=~?|!=|!~)\"");
  private static final Pattern GROUPED = Pattern.compile("by \\(([^)]*)\\)");
  private static final Pattern FIXED_VALUE = Pattern.compile("\\b(?:stage|state|area)=\"[^\"]*\"");
  private static final String USER = Names.unique("measured");

  private static Phone phone;
  private static List<String> series;

  /** Some series appear only with their first event. */
  @BeforeAll
  static void sendAndFail(Belfry belfry) {
    AppClient app = belfry.app("ops-metrics");
    phone = app.register(USER, Provider.APNS);
    String sent = app.send("{'to': {'users': ['%s']}, 'body': 'Hi'}".formatted(USER));
    String invalid = app.publish("{'to': {'users': ['%s']}, 'ttl': -1}".formatted(USER));
    app.awaitOutcome(sent, Status.ACCEPTED);
    app.awaitOutcome(invalid, Status.REJECTED);
    app.get("/v1/preferences/" + USER).expect(200);
    belfry.anonymous().get("/v1/preferences/" + USER).expect(401);
    app.get("/v1/preferences/" + USER + "/nothing").expect(404);
    app.post("/v1/preferences/" + USER).expect(405);
    app.request("OPTIONS", "/v1/preferences/" + USER, null, BodyPublishers.noBody());
    app.with("Accept", "image/png").get("/v1/preferences/" + USER);
    series = belfry.metrics().lines().filter(line -> !line.startsWith("#")).toList();
  }

  @Test
  void everyQueryNamesMetricsAndLabelsThatExist() {
    assertThat(Monitoring.queries())
        .allSatisfy(
            query -> {
              List<String> names = METRIC.matcher(query).results().map(MatchResult::group).toList();
              assertThat(names)
                  .isNotEmpty()
                  .allSatisfy(name -> assertThat(seriesOf(name)).as(name).isNotEmpty());
              String served = names.stream().map(MetricsTest::seriesOf).collect(joining());
              labels(query)
                  .forEach(label -> assertThat(served).containsPattern("[{,]" + label + "=\""));
              FIXED_VALUE
                  .matcher(query)
                  .results()
                  .forEach(value -> assertThat(served).contains(value.group()));
            });
  }

  @Test
  void theDocsNameOnlyMetricsThatExist() {
    String docs = Sources.text("docs/observability.md") + Sources.text("docs/runbook.md");
    assertThat(Pattern.compile("`(belfry_\\w+)").matcher(docs).results().map(name -> name.group(1)))
        .isNotEmpty()
        .allSatisfy(
            name -> assertThat(seriesOf(name) + seriesOf(name + "_count")).as(name).isNotEmpty());
  }

  @Test
  void countsOutcomesByAppProviderAndReason(Belfry belfry) {
    String app = "app=\"ops-metrics\"";
    assertThat(
            belfry.metric("belfry_outcomes_total", app, "provider=\"apns\"", "status=\"accepted\""))
        .isEqualTo(1);
    assertThat(belfry.metric("belfry_outcomes_total", app, "status=\"rejected\"")).isEqualTo(1);
    assertThat(belfry.metric("belfry_dead_letters_total", app)).isEqualTo(1);
    Waiting.patiently().until(() -> belfry.metric("belfry_ready") == 1);
  }

  @Test
  void noLabelHoldsAUserOrAToken() {
    assertThat(series)
        .filteredOn(line -> line.contains(USER) || line.contains(phone.token()))
        .isEmpty();
  }

  @Test
  void thePublicPortServesNoMetrics(Belfry belfry) {
    belfry.anonymous().get("/q/metrics").expect(404);
  }

  private static String seriesOf(String name) {
    return series.stream()
        .filter(line -> line.startsWith(name + "{") || line.startsWith(name + " "))
        .collect(joining("\n"));
  }

  /** Prometheus itself adds the instance. */
  private static Stream<String> labels(String query) {
    return Stream.of(SELECTED, GROUPED)
        .flatMap(pattern -> pattern.matcher(query).results())
        .flatMap(found -> Stream.of(found.group(1).split(", ", -1)))
        .filter(label -> !label.equals("instance"));
  }
}
