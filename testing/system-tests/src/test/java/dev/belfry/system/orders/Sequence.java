package dev.belfry.system.orders;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Status;
import dev.belfry.simulator.journal.Received;
import dev.belfry.system.orders.Model.Effect;
import dev.belfry.system.orders.Operation.Send;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionTimeoutException;

/**
 * Gives the same operations to Belfry and to the model. After each it waits for the outcomes that
 * the model foretells, and in the end each token must have exactly the pushes foretold.
 */
final class Sequence {
  private static final Duration SCHEDULED_AHEAD = Duration.ofSeconds(5);

  /** A notification that is due sooner than this is waited for, to keep races rare. */
  private static final Duration MARGIN = Duration.ofMillis(1500);

  private record Push(int id, int token) {}

  private final Model model = new Model();
  private final Generator generator;
  private final Backend backend;
  private final List<String> trace = new ArrayList<>();

  /** The times that have yet to come, the earliest first. */
  private final Map<Send, Instant> schedule = new LinkedHashMap<>();

  /**
   * The pushes that must arrive, each with the time before which it must not. A token that changes
   * hands can get a topic's notification once for each owner.
   */
  private final Map<Push, List<Instant>> owed = new HashMap<>();

  /** Those that fell due during an operation, and so may have met either state. */
  private final Map<Send, Instant> raced = new HashMap<>();

  Sequence(long seed, Backend backend) {
    this.generator = new Generator(seed, model);
    this.backend = backend;
  }

  void run(int length) {
    generator.opening().forEach(this::step);
    for (int count = 0; count < length; count++) {
      letFallDue(MARGIN);
      step(generator.next());
    }
    letFallDue(SCHEDULED_AHEAD);
    generator.closing().forEach(this::step);
    IntStream.range(0, Generator.TOKENS).mapToObj(generator::marker).forEach(this::step);
    comparePushes();
  }

  String trace() {
    return String.join("\n", trace);
  }

  private void letFallDue(Duration within) {
    for (Send send : List.copyOf(schedule.keySet())) {
      if (schedule.get(send).isBefore(Instant.now().plus(within))) {
        Instant due = schedule.remove(send);
        Backend.awaitTime(due);
        settle(new Operation.FallDue(send), due);
      }
    }
  }

  private void step(Operation operation) {
    Backend.awaitTime(Instant.now());
    Instant start = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    Instant sendAt = null;
    if (operation instanceof Send send && send.scheduled()) {
      sendAt = start.plus(SCHEDULED_AHEAD);
      schedule.put(send, sendAt);
    }
    List<Send> waiting = model.waiting();
    backend.perform(operation, sendAt);
    // Whatever the operation goes on to cause, a time that comes from here on finds it done.
    Instant done = Instant.now();
    settle(operation, start);
    for (Send send : List.copyOf(schedule.keySet())) {
      if (!schedule.get(send).isAfter(done) && (waiting.contains(send) || send.equals(operation))) {
        trace.add("  raced with " + send.id());
        raced.put(send, schedule.remove(send));
        model.forget(send);
      }
    }
  }

  private void settle(Operation operation, Instant start) {
    List<Effect> effects = model.apply(operation);
    trace.add(operation + " -> " + effects.stream().map(Sequence::describe).toList());
    for (Effect effect : effects) {
      if (effect.status() == Status.ACCEPTED) {
        owed.computeIfAbsent(
                new Push(effect.send().id(), effect.token()), first -> new ArrayList<>())
            .add(start);
      }
    }
    effects.stream()
        .collect(
            Collectors.groupingBy(
                each -> new Effect(each.send(), each.status(), null), Collectors.counting()))
        .forEach((effect, count) -> awaitOutcomes(effect, count, start));
  }

  private void awaitOutcomes(Effect effect, long count, Instant since) {
    Instant due = schedule.getOrDefault(effect.send(), Instant.MAX);
    try {
      Waiting.patiently()
          .pollInterval(Duration.ofMillis(100))
          .until(() -> outcomes(effect, since) >= count || Instant.now().isAfter(due));
    } catch (ConditionTimeoutException e) {
      throw new AssertionError(
          "Expected %d of %s in %s"
              .formatted(count, describe(effect), backend.history(effect.send())),
          e);
    }
  }

  private long outcomes(Effect effect, Instant since) {
    return backend.history(effect.send()).stream()
        .filter(event -> event.path("status").asText().equals(effect.status().wire()))
        .filter(event -> !Instant.parse(event.path("at").asText()).isBefore(since))
        .map(event -> List.of(event.path("user"), event.path("deviceId")))
        .distinct()
        .count();
  }

  private void comparePushes() {
    Map<Push, List<Instant>> arrived = new HashMap<>();
    for (int token = 0; token < Generator.TOKENS; token++) {
      for (Received received : backend.pushes(token)) {
        Push push = new Push(received.json().at("/aps/alert/body").asInt(), token);
        arrived.computeIfAbsent(push, first -> new ArrayList<>()).add(received.at());
      }
    }
    raced.forEach(
        (send, due) -> {
          for (int token = 0; token < Generator.TOKENS; token++) {
            assertThat(
                    requireNonNullElse(
                        arrived.remove(new Push(send.id(), token)), List.<Instant>of()))
                .as("the arrivals of %s at token %d", send, token)
                .hasSizeLessThanOrEqualTo(send.by() == Operation.By.TOPIC ? 2 : 1)
                .noneMatch(due::isAfter);
          }
        });
    assertThat(arrived.keySet()).containsExactlyInAnyOrderElementsOf(owed.keySet());
    owed.forEach(
        (push, earliest) ->
            assertThat(arrived.get(push))
                .as("the arrivals of %s", push)
                .zipSatisfy(earliest, (arrival, due) -> assertThat(arrival).isAfterOrEqualTo(due)));
  }

  private static String describe(Effect effect) {
    String token = effect.token() == null ? "" : " for token " + effect.token();
    return effect.send().id() + " " + effect.status().wire() + token;
  }
}
