package dev.belfry.benchmarks.drill;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Compares what was published with what the devices got and what the history says. */
final class Reconciliation {
  private final Map<Finding, List<String>> findings = new EnumMap<>(Finding.class);
  private final Map<Phones.Key, List<Phones.Push>> unclaimed;

  /** The badges that each device was shown, by token and then by notification. */
  private final Map<String, Map<String, List<Integer>>> shown = new HashMap<>();

  private Reconciliation(Map<Phones.Key, List<Phones.Push>> pushes) {
    this.unclaimed = new HashMap<>(pushes);
  }

  /**
   * Reconciles a whole run.
   *
   * @param history each notification's entry in its user's history, by id
   * @param badges each user's count as the API gives it
   */
  static Tally of(
      Plan plan,
      Map<Phones.Key, List<Phones.Push>> pushes,
      Map<String, JsonNode> history,
      Map<String, Integer> badges,
      long duplicatesAllowed) {
    Reconciliation all = new Reconciliation(pushes);
    Map<Plan.User, Integer> counted = new HashMap<>();
    for (Plan.Event event : plan.events()) {
      event.user().providers().forEach(provider -> all.checkDevice(event, provider));
      all.checkHistory(event, history.getOrDefault(event.id(), MissingNode.getInstance()));
      counted.merge(event.user(), event.countsBadge() ? 1 : 0, Integer::sum);
    }
    counted.forEach(
        (user, count) -> all.checkBadges(user, count, badges.getOrDefault(user.name(), -1)));
    all.unclaimed
        .keySet()
        .forEach(
            key ->
                all.find(
                    Finding.UNEXPLAINED,
                    key.notificationId() + " reached a device of another user"));
    return new Tally(plan.events().size(), plan.pushesDue(), all.findings, duplicatesAllowed);
  }

  private void checkDevice(Plan.Event event, Provider provider) {
    String token = event.user().token(provider);
    String name = event.id() + " on " + provider.wire();
    List<Phones.Push> copies =
        requireNonNullElse(unclaimed.remove(new Phones.Key(event.id(), token)), List.of());
    if (event.suppression() != null) {
      copies.forEach(copy -> find(Finding.SUPPRESSED_BUT_SENT, name));
    } else if (copies.isEmpty()) {
      find(Finding.LOST, name);
    } else {
      Phones.Push first = copies.get(0);
      for (Phones.Push copy : copies.subList(1, copies.size())) {
        find(Finding.DUPLICATED, name);
        boolean sameBadge = event.countsBadge() || Objects.equals(copy.badge(), first.badge());
        if (!Objects.equals(copy.id(), first.id()) || !sameBadge) {
          find(Finding.CHANGED_COPY, name + ": " + first + ", then " + copy);
        }
      }
      if (event.countsBadge()) {
        shown
            .computeIfAbsent(token, device -> new HashMap<>())
            .put(
                event.id(),
                copies.stream().map(copy -> requireNonNullElse(copy.badge(), -1)).toList());
      }
    }
  }

  private void checkHistory(Plan.Event event, JsonNode entry) {
    String suppression = event.suppression();
    JsonNode counts =
        suppression == null
            ? Json.object().put("accepted", event.due().size())
            : Json.object().put("suppressed", 1);
    boolean says =
        suppression == null
            || entry.path("events").findValuesAsText("reason").contains(suppression);
    if (!counts.equals(entry.path("counts")) || !says) {
      find(
          Finding.UNEXPLAINED,
          event.id()
              + " should count "
              + counts
              + ", and its history is "
              + (entry.isMissingNode() ? "missing" : entry));
    }
  }

  /**
   * The counted notifications take the places 1 to {@code count}, in an order that Belfry chooses.
   * A push shows its place, or if it was retried the count by then. Such an order exists exactly
   * if, with the notifications sorted by the lowest number that each showed, the nth showed at
   * least n.
   */
  private void checkBadges(Plan.User user, int count, int stored) {
    Map<String, Integer> lowest = new HashMap<>();
    boolean eachReachedTheCount = true;
    for (Provider provider : user.providers()) {
      Map<String, List<Integer>> onDevice = shown.getOrDefault(user.token(provider), Map.of());
      onDevice.forEach((id, numbers) -> lowest.merge(id, Collections.min(numbers), Math::min));
      eachReachedTheCount &=
          onDevice.values().stream().mapToInt(Collections::max).max().orElse(0) == count;
    }
    List<Integer> places = lowest.values().stream().sorted().toList();
    boolean noneTooLow =
        places.size() == count && IntStream.range(0, count).allMatch(at -> places.get(at) > at);
    if (stored != count || !eachReachedTheCount || !noneTooLow) {
      List<?> seen =
          user.providers().stream()
              .map(provider -> shown.getOrDefault(user.token(provider), Map.of()))
              .toList();
      find(
          Finding.WRONG_BADGE,
          user.name() + " should count " + count + ", has " + stored + " and was shown " + seen);
    }
  }

  private void find(Finding finding, String example) {
    findings.computeIfAbsent(finding, first -> new ArrayList<>()).add(example);
  }
}
