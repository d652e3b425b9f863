package dev.belfry.gateway.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.WireName;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimelineTest {
  /** Each event is second:status, then optionally :device, then optionally :until. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      each device counts               | 1:accepted:a 1:accepted:b 1:failed:c          | {accepted=2, failed=1}
      a retry ends                     | 1:retrying:a:5 5:accepted:a                   | {accepted=1}
      another device ends no retry     | 1:retrying:a:5 2:accepted:b                   | {retrying=1, accepted=1}
      a wait precedes its end          | 1:accepted:a 1:retrying:a:1                   | {accepted=1}
      a copy counts once               | 1:accepted:a 9:accepted:a                     | {accepted=1}
      a late verdict stands            | 1:accepted:a 9:failed:a                       | {failed=1}
      what was sent is not cancelled   | 1:accepted:a 2:cancelled:a                    | {accepted=1}
      a replay mends a failure         | 1:failed:a 9:accepted:a                       | {accepted=1}
      a hold ends in deliveries        | 1:held::9 9:accepted:a 9:accepted:b           | {accepted=2}
      the inbox ends no hold           | 1:held::9 2:accepted:inbox                    | {held=1, accepted=1}
      unless it comes at its end       | 1:held::9 9:accepted:inbox                    | {accepted=1}
      a schedule turns into a hold     | 1:scheduled::5 5:held::9                      | {held=1}
      a hold is cancelled              | 1:held::9 2:cancelled                         | {cancelled=1}
      a mended request is not rejected | 1:rejected 2:accepted:a                       | {accepted=1}
      nor is one with a bad repeat     | 1:suppressed 2:rejected                       | {suppressed=1}
      reports stand beside             | 1:accepted:a 2:received:a 3:opened:a 4:opened | {accepted=1, received=1, opened=1}
      invented devices count once      | 1:accepted:a 2:opened:x 3:opened:y            | {accepted=1, opened=1}
      no delivery, no report           | 1:suppressed 2:opened                         | {suppressed=1}
      """)
  void countsTheLatestStates(String name, String events, String counts) {
    assertThat(Timeline.of(events(events)).counts(false).byName()).as(name).hasToString(counts);
  }

  @Property(tries = 300, seed = "20")
  void orderBatchingAndRedeliveryChangeNothing(@ForAll long seed) {
    List<Event> truth =
        events(
            "1:scheduled::3 3:held::9 4:accepted:inbox 9:retrying:a:12 10:accepted:b 12:retrying:a:15 15:failed:a 16:opened:b");
    Random random = new Random(seed);
    List<Event> arriving = new ArrayList<>(truth);
    random.ints(10, 0, truth.size()).forEach(at -> arriving.add(truth.get(at)));
    arriving.addAll(events("30:accepted:b 31:opened:b"));
    Collections.shuffle(arriving, random);

    Timeline stored = Timeline.EMPTY;
    StatusCounts tally = new StatusCounts();
    int news = 0;
    for (int from = 0, to; from < arriving.size(); from = to) {
      to = Math.min(arriving.size(), from + 1 + random.nextInt(4));
      Timeline after = Timeline.parse(stored.with(Timeline.of(arriving.subList(from, to))).text());
      tally.add(after.counts(false), 1);
      tally.add(stored.counts(false), -1);
      news += after.newSince(stored).size();
      stored = after;
    }

    assertThat(stored.events()).isEqualTo(truth);
    assertThat(news).isEqualTo(truth.size());
    assertThat(tally.byName()).hasToString("{accepted=2, failed=1, opened=1}");
  }

  @Test
  void aRowStaysBoundedAndKeepsTheFirstAndLatestWaits() {
    List<Event> events = new ArrayList<>();
    for (int second = 1; second <= 1000; second++) {
      events.addAll(
          events(
              "%d:retrying:a:%d %d:opened:made-up-%d"
                  .formatted(second, second + 1, second, second)));
    }

    List<Event> kept = Timeline.of(events).events();

    assertThat(kept)
        .hasSize(Timeline.MOST_WAITS_PER_STRAND + Timeline.MOST_REPORTS)
        .contains(events.get(0), events.get(1998));
  }

  @Test
  void noTextCanBreakTheStoredForm() {
    Outcome odd =
        new Outcome(
            "app",
            "id",
            "user",
            "a\tb",
            Provider.WEB_PUSH,
            Status.FAILED,
            "",
            "x\r\ny\0é",
            Instant.ofEpochMilli(1),
            null);
    Timeline timeline = Timeline.of(List.of(Event.of(odd)));

    assertThat(Timeline.parse(timeline.text()).events())
        .containsExactly(
            new Event(
                Status.FAILED,
                Instant.ofEpochMilli(1),
                "a b",
                Provider.WEB_PUSH,
                null,
                "x  y é",
                null));
  }

  @Test
  void aBroadcastsScheduleIsPastOnceARecipientHasAnOutcome() {
    StatusCounts whole = Timeline.of(events("1:scheduled::5")).counts(true);
    StatusCounts waiting = new StatusCounts();
    StatusCounts begun = Timeline.of(events("5:accepted:a")).counts(false);

    waiting.addWhole(whole);
    begun.addWhole(whole);

    assertThat(waiting.byName()).hasToString("{scheduled=1}");
    assertThat(StatusCounts.parse(begun.json()).byName()).hasToString("{accepted=1}");
  }

  private static List<Event> events(String text) {
    return Stream.of(text.split(" ", -1)).map(each -> event((each + "::").split(":", -1))).toList();
  }

  private static Event event(String[] parts) {
    String device = parts[2].isEmpty() ? null : parts[2];
    return new Event(
        WireName.parse(Status.class, "status", parts[1]),
        Instant.ofEpochSecond(Long.parseLong(parts[0])),
        device,
        device == null ? null : device.equals("inbox") ? Provider.INBOX : Provider.APNS,
        null,
        null,
        parts[3].isEmpty() ? null : Instant.ofEpochSecond(Long.parseLong(parts[3])));
  }
}
