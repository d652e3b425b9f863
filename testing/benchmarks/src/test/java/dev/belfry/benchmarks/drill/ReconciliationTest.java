package dev.belfry.benchmarks.drill;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.testbed.Documents;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The drill is only as good as its checks, so each is shown to fail. */
class ReconciliationTest {
  private final Plan plan = Plan.of(2000, 7);
  private final Map<Phones.Key, List<Phones.Push>> pushes = new HashMap<>();
  private final Map<String, JsonNode> history = new HashMap<>();
  private final Map<String, Integer> badges = new HashMap<>();

  @BeforeEach
  void aFaultlessRun() {
    for (Plan.Event event : plan.events()) {
      int badge = badges.merge(event.user().name(), event.countsBadge() ? 1 : 0, Integer::sum);
      for (Provider provider : event.due()) {
        pushes.put(
            key(event, provider), new ArrayList<>(List.of(new Phones.Push(event.id(), badge))));
      }
      ObjectNode entry = Json.object();
      if (event.suppression() == null) {
        entry.putObject("counts").put("accepted", event.due().size());
      } else {
        entry.putObject("counts").put("suppressed", 1);
        entry.putArray("events").addObject().put("reason", event.suppression());
      }
      history.put(event.id(), entry);
    }
  }

  @Test
  void passesAFaultlessRun() {
    assertThat(tally(0).findings()).isEmpty();
    assertThat(tally(0).passed()).isTrue();
  }

  @Test
  void findsAPushThatNeverCame() {
    pushes.remove(key(aChat()));
    assertFindsOne(Finding.LOST);
  }

  @Test
  void findsAHistoryThatStillWaits() {
    ((ObjectNode) history.get(aChat().id())).putObject("counts").put("retrying", 1);
    assertFindsOne(Finding.UNEXPLAINED);
  }

  @Test
  void findsAPushOnAStrangersDevice() {
    pushes.put(new Phones.Key(aChat().id(), "stranger"), List.of(new Phones.Push(null, null)));
    assertFindsOne(Finding.UNEXPLAINED);
  }

  @Test
  void findsAMutedPushThatWasSent() {
    pushes.put(
        key(an(event -> "muted".equals(event.suppression()))),
        List.of(new Phones.Push(null, null)));
    assertFindsOne(Finding.SUPPRESSED_BUT_SENT);
  }

  @Test
  void findsABadgeCountedTwice() {
    badges.merge(aChat().user().name(), 1, Integer::sum);
    assertFindsOne(Finding.WRONG_BADGE);
  }

  @Test
  void findsAWrongNumberOnADevice() {
    pushes.put(key(an(Plan.Event::countsBadge)), List.of(new Phones.Push(null, 1000)));
    assertFindsOne(Finding.WRONG_BADGE);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a retry shows a later count,      1, 3, true",
    "but none beyond the last,         1, 1000, false",
    "nor one from before its place,    3, 2, false",
    "and the last place must be shown, -1, 1, false"
  })
  void judgesTheNumberThatAPushShows(String name, int place, int number, boolean allowed) {
    Plan.User user = an(event -> event.countsBadge() && badges.get(event.user().name()) > 3).user();
    List<Plan.Event> counted =
        plan.events().stream()
            .filter(event -> event.countsBadge() && event.user().equals(user))
            .toList();
    Plan.Event event = counted.get(place > 0 ? place - 1 : counted.size() - 1);
    pushes.put(key(event), List.of(new Phones.Push(event.id(), number)));

    assertThat(tally(0).count(Finding.WRONG_BADGE)).isEqualTo(allowed ? 0 : 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'failed': 1}                  |          | true",
        "{}                             |          | false",
        "{'accepted': 1, 'retrying': 1} |          | false",
        "{'accepted': 1}                | ACCEPTED | true",
        "{'expired': 1}                 | ACCEPTED | false"
      })
  void theSecondAppIsOwedAFinalOutcome(String counts, Status status, boolean paid) {
    assertThat(new Debts.Owed(1, status).paidBy(Documents.json(counts))).isEqualTo(paid);
  }

  @Test
  void allowsDuplicatesOnlyWithinTheBoundAndWithTheSameId() {
    List<Phones.Push> copies = pushes.get(key(aChat()));
    copies.add(copies.get(0));
    assertFindsOne(Finding.DUPLICATED);
    assertThat(tally(1).passed()).isTrue();

    copies.set(1, new Phones.Push("another", copies.get(0).badge()));
    assertThat(tally(1).count(Finding.CHANGED_COPY)).isOne();
    assertThat(tally(1).passed()).isFalse();
  }

  private void assertFindsOne(Finding finding) {
    assertThat(tally(0).findings()).containsOnlyKeys(finding);
    assertThat(tally(0).count(finding)).isOne();
    assertThat(tally(0).passed()).isFalse();
  }

  private Tally tally(long duplicatesAllowed) {
    return Reconciliation.of(plan, pushes, history, badges, duplicatesAllowed);
  }

  private Plan.Event aChat() {
    return an(event -> event.suppression() == null && !event.countsBadge());
  }

  private Plan.Event an(Predicate<Plan.Event> wanted) {
    return plan.events().stream().filter(wanted).findFirst().orElseThrow();
  }

  private static Phones.Key key(Plan.Event event) {
    return key(event, event.user().providers().get(0));
  }

  private static Phones.Key key(Plan.Event event, Provider provider) {
    return new Phones.Key(event.id(), event.user().token(provider));
  }
}
