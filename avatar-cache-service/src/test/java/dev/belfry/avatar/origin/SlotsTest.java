package dev.belfry.avatar.origin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.avatar.FetchFailure;
import io.vertx.core.Future;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SlotsTest {
  private final Slots slots = new Slots(1, 30 << 20);

  @Test
  void aBusyHostHoldsUpOnlyItself() {
    Slots.Slot first = enter("slow").result();
    Future<Slots.Slot> second = enter("slow");

    assertThat(second.isComplete()).isFalse();
    assertThat(enter("quick").succeeded()).isTrue();
    first.close();
    assertThat(second.succeeded()).isTrue();
  }

  @Test
  void aFetchThatAPhoneComesToWaitForGoesFirst() {
    AtomicBoolean asked = new AtomicBoolean();
    Slots.Slot running = enter("host").result();
    Future<Slots.Slot> earlier = enter("host");
    Future<Slots.Slot> later = slots.enter("app", "host", asked::get);

    asked.set(true);
    running.close();

    assertThat(later.succeeded()).isTrue();
    assertThat(earlier.isComplete()).isFalse();
  }

  @Test
  void aFullQueueRefusesPrefetchesButNotPhones() {
    IntStream.rangeClosed(0, 500).forEach(each -> enter("host"));

    assertThat(enter("host").cause()).hasMessage(FetchFailure.BUSY.explanation());
    assertThat(slots.enter("app", "host", () -> true).isComplete()).isFalse();
  }

  @Test
  void aRedirectCountsAgainstTheHostThatItLeadsTo() {
    Slots.Slot atTarget = enter("target").result();
    Future<Slots.Slot> moved = enter("shortener").result().moveTo("target");

    assertThat(moved.isComplete()).isFalse();
    assertThat(enter("shortener").succeeded()).isTrue();
    atTarget.close();
    assertThat(moved.succeeded()).isTrue();
  }

  @Test
  void largeDownloadsTakeTurnsAndOneThatGaveUpTakesNone() {
    List<Slots.Slot> all = Stream.of("a", "b", "c", "d").map(host -> enter(host).result()).toList();
    List<Future<Slots.Slot>> turns = all.stream().map(Slots.Slot::enlarge).toList();
    assertThat(turns).map(Future::isComplete).containsExactly(true, true, false, false);

    all.get(2).close();
    all.get(0).close();

    assertThat(turns).map(Future::isComplete).containsExactly(true, true, false, true);
  }

  @Test
  void stalledHostsLeaveALargeSlotToAnotherHostAndTheirAppLeavesOneToAnotherApp() {
    Slots usual = new Slots(4, 10 << 20);
    BiFunction<String, String, Boolean> enlarged =
        (app, host) -> usual.enter(app, host, () -> true).result().enlarge().isComplete();

    assertThat(
            Stream.of("a", "a", "a", "a", "b", "b", "b", "b").map(it -> enlarged.apply("shop", it)))
        .containsExactly(true, true, false, false, true, false, false, false);
    assertThat(enlarged.apply("shop", "healthy")).isTrue();
    assertThat(enlarged.apply("shop", "another")).isFalse();
    assertThat(enlarged.apply("bank", "a")).isTrue();
  }

  @Test
  void anAppWithManyHostsLeavesOthersRoomToRunAndToWait() {
    List<Future<Slots.Slot>> flood =
        IntStream.range(0, 2100).mapToObj(n -> enter("h" + n)).toList();

    assertThat(flood).filteredOn(Future::succeeded).hasSize(48);
    assertThat(flood).filteredOn(turn -> !turn.isComplete()).hasSize(1500);
    assertThat(slots.enter("other", "h0", () -> false).succeeded()).isTrue();
    assertThat(slots.enter("other", "h0", () -> false).isComplete()).isFalse();
  }

  private Future<Slots.Slot> enter(String host) {
    return slots.enter("app", host, () -> false);
  }
}
