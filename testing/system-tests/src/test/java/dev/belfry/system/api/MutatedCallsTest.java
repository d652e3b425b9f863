package dev.belfry.system.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.kit.kafka.Quarantine;
import dev.belfry.system.api.Call.Answer;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Spoilt bodies and parameters at every route: no 5xx, no hang, and no crash further on. */
@SystemTest
class MutatedCallsTest {
  private static final int BODIES_PER_CALL = 50 * Mutations.FACTOR;
  private static final int VALUES_PER_PARAMETER = 6 * Mutations.FACTOR;

  private final Mutations mutations = new Mutations(Mutations.SEED);
  private final Map<String, String> faults = new TreeMap<>();
  private final Map<String, Call> accepted = new HashMap<>();
  private final Tour tour;
  private final AppClient app;
  private final OpenApi openApi;

  MutatedCallsTest(Belfry belfry) {
    tour = new Tour(belfry, "api-mutations");
    app = belfry.app("api-mutations");
    openApi = new OpenApi(belfry);
  }

  @Test
  @Timeout(value = 5, unit = TimeUnit.MINUTES)
  void getADocumentedAnswerAndThoseAcceptedAnOutcome() {
    Tour.STEPS.stream().filter(step -> !Tour.route(step).startsWith("DELETE")).forEach(tour::take);
    Set<String> routes = new HashSet<>();
    for (JsonNode step : Tour.STEPS) {
      Call good = tour.call(step);
      spoilBody(good);
      if (routes.add(good.route())) {
        spoilParameters(good);
        spoilHeaders(good);
      }
    }
    assertThat(routes).containsAll(openApi.routes());
    assertThat(faults.values()).isEmpty();

    assertThat(accepted).isNotEmpty();
    accepted.forEach(
        (id, call) ->
            Waiting.patiently()
                .pollDelay(Duration.ZERO)
                .untilAsserted(
                    () ->
                        assertThat(app.history(id).path("counts"))
                            .as("the outcomes of %s", call)
                            .isNotEmpty()));
    assertThat(app.items("/v1/dead-letters?reason=" + Quarantine.REASON)).isEmpty();
  }

  private void spoilBody(Call good) {
    for (int count = 0; count < BODIES_PER_CALL && !good.body().isEmpty(); count++) {
      Call call =
          good.withBody(
              good.hasJson() ? mutations.ofJson(good.body()) : mutations.ofText(good.body()));
      Answer answer = send(call, true);
      if (call.route().equals("POST /v1/notifications") && answer.status() == 202) {
        answer.json().findValuesAsText("id").forEach(id -> accepted.put(id, call));
      }
    }
  }

  private void spoilParameters(Call good) {
    for (String place : List.of("path", "query")) {
      for (String name : openApi.parameters(good.route(), place)) {
        List<String> values = new ArrayList<>(Mutations.TEXTS);
        for (int count = 0; count < VALUES_PER_PARAMETER && !values.isEmpty(); count++) {
          String value = mutations.any(values);
          values.remove(value);
          // A spoilt path can be another route's, or too long to be any.
          send(good.with(name, value), place.equals("query"));
        }
      }
    }
  }

  private void spoilHeaders(Call good) {
    List<String> names = new ArrayList<>(openApi.parameters(good.route(), "header"));
    names.addAll(List.of("Authorization", "Accept", "Content-Type", "Content-Encoding"));
    for (int count = 0; count < Math.min(VALUES_PER_PARAMETER, 60); count++) {
      String name = mutations.any(names);
      String value = mutations.any(Mutations.HEADER_VALUES);
      Answer answer = good.send(app.with(name, value));
      if (answer.status() >= 500) {
        faults.putIfAbsent(
            name + value, "%s with %s: %.50s gave %s%n".formatted(good, name, value, answer));
      }
    }
  }

  /** Keeps one example of each fault of each route. */
  private Answer send(Call call, boolean reachesItsRoute) {
    Answer answer = call.send(app);
    List<String> found =
        answer.status() >= 500
            ? List.of("a 5xx")
            : reachesItsRoute ? openApi.faults(call.route(), answer) : List.of();
    found.forEach(
        fault ->
            faults.putIfAbsent(
                call.route() + fault, call + " gave " + answer + ": " + fault + "\n"));
    return answer;
  }
}
