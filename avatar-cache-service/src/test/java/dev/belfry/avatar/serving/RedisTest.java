package dev.belfry.avatar.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.avatar.cache.Usage;
import dev.belfry.avatar.links.Source;
import dev.belfry.kit.failures.Outage;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RedisTest extends RigTestBase {
  @BeforeEach
  void empty() {
    Rig.await(rig.replica().cache().clear(null));
  }

  @Test
  void theLeastRecentlyUsedPictureMakesRoomAndItsLinkStillWorks() {
    Source oldest = rig.source(RED);
    Source idle = rig.source(RED);
    Source newest = rig.source(RED);
    Rig.Replica roomy = rig.replica();
    roomy.serve(oldest);
    long budget = 2 * usage(roomy, null).bytes();
    Rig.Replica tight = rig.replica("CACHE_SIZE=" + budget);

    for (Source source : List.of(idle, oldest, newest)) {
      rig.skip(Duration.ofSeconds(1));
      tight.serve(source);
    }

    assertThat(usage(tight, null))
        .extracting(Usage::pictures, Usage::bytes, Usage::evictions)
        .containsExactly(2L, budget, 1L);
    assertThat(List.of(oldest, newest, idle))
        .map(tight::answer)
        .containsExactly("hit red", "hit red", "miss red");
  }

  @Test
  void clearsAndCountsEachAppApart() {
    Source ours = rig.source("ours", "127.0.0.1", RED);
    Source theirs = rig.source("theirs", "127.0.0.1", BLUE);
    Rig.Replica replica = rig.replica();
    List.of(ours, ours, ours, theirs).forEach(replica::serve);

    assertThat(Rig.await(replica.cache().clear("ours"))).isOne();

    assertThat(usage(replica, "ours")).isEqualTo(new Usage(0, 0, 2, 1, 0));
    assertThat(usage(replica, null).bytes())
        .isPositive()
        .isEqualTo(usage(replica, "theirs").bytes());
    assertThat(List.of(ours, theirs)).map(replica::answer).containsExactly("miss red", "hit blue");
  }

  @Test
  void forgetsWhatNobodyHasUsedForTheLinksRetention() {
    Rig.Replica replica = rig.replica();
    replica.serve(rig.source(RED));
    assertThat(usage(replica, null).pictures()).isOne();

    rig.skip(Duration.ofDays(91));

    assertThat(usage(replica, null)).extracting(Usage::pictures, Usage::bytes).containsOnly(0L);
  }

  @Test
  void servesWhileRedisIsAwayAndRefillsItWhenItComesBackEmpty() throws IOException {
    Source source = rig.source(RED);
    Source other = rig.source(BLUE);
    Rig.Replica replica = rig.replica();
    List.of(source, other).forEach(replica::serve);

    rig.stopRedis();
    try {
      assertThat(List.of(source, source))
          .map(replica::answer)
          .containsExactly("miss red", "hit red");
      assertThat(replica.cache().redisIsUp()).isFalse();
      assertThatThrownBy(() -> Rig.await(replica.cache().remove(List.of(source.link()))))
          .matches(Outage::explains);
    } finally {
      rig.startRedis();
    }

    rig.skip(Duration.ofSeconds(2));
    assertThat(replica.answer(other)).isEqualTo("miss blue");
    assertThat(rig.replica().answer(other)).isEqualTo("hit blue");
    assertThat(replica.cache().redisIsUp()).isTrue();
  }

  private static Usage usage(Rig.Replica replica, String app) {
    return Rig.await(replica.cache().usage(app));
  }
}
