package dev.belfry.avatar.origin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.avatar.Failure;
import io.vertx.core.Future;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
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
    Future<Slots.Slot> later = slots.enter("host", asked::get);

    asked.set(true);
    running.close();

    assertThat(later.succeeded()).isTrue();
    assertThat(earlier.isComplete()).isFalse();
  }

  @Test
  void aFullQueueRefusesPrefetchesButNotPhones() {
    IntStream.rangeClosed(0, 500).forEach(each -> enter("host"));

    assertThat(enter("host").cause()).hasMessage(Failure.BUSY.explanation());
    assertThat(slots.enter("host", () -> true).isComplete()).isFalse();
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

  private Future<Slots.Slot> enter(String host) {
    return slots.enter(host, () -> false);
  }
}
