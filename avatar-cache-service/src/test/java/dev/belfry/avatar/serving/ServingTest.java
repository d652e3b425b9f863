package dev.belfry.avatar.serving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.avatar.links.Source;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServingTest extends RigTestBase {
  private static final Duration PAST_REVALIDATION = Duration.ofMinutes(61);

  @Test
  void fetchesOnceAndThenServesFromTheCacheOnAnyReplica() {
    Source source = rig.source(RED);
    Rig.Replica replica = rig.replica();

    assertThat(replica.answer(source)).isEqualTo("miss red");
    assertThat(rig.replica().answer(source)).isEqualTo("hit red");
    assertThat(rig.requests(source)).isOne();
    assertThat(replica.meters().counter("belfry.avatar.requests", "result", "miss").count())
        .isOne();
  }

  @Test
  void phonesOnTwoReplicasWaitForOnePrefetch() {
    Promise<HttpServerRequest> asked = Promise.promise();
    Source source = rig.source(asked::complete);
    List<Rig.Replica> replicas = List.of(rig.replica(), rig.replica());
    replicas.get(0).loader().prefetch(List.of(source));
    HttpServerRequest held = Rig.await(asked.future());
    long missesBefore = misses(replicas.get(0));

    List<Future<Served>> phones =
        IntStream.range(0, 20)
            .mapToObj(at -> replicas.get(at % 2).avatars().serve(source.link()))
            .toList();
    soon().until(() -> misses(replicas.get(0)) == missesBefore + 20);
    RED.handle(held);

    assertThat(phones).map(Rig::await).hasOnlyElementsOfType(Served.Found.class);
    assertThat(rig.requests(source)).isOne();
  }

  @Test
  void aPhoneThatIsAheadOfItsLinkWaitsForIt() {
    Source source = rig.source(RED);
    Rig.Replica replica = rig.replica();
    rig.links.remove(source.link());
    assertThat(rig.replica("MAX_WAIT=100ms").answer(source)).isEqualTo("unknown");
    int lookupsBefore = rig.lookups.get();

    Future<Served> phone = replica.avatars().serve(source.link());
    soon().until(() -> rig.lookups.get() > lookupsBefore + 1);
    rig.links.put(source.link(), source);

    assertThat(Rig.await(phone)).isInstanceOf(Served.Found.class);
  }

  @Test
  void aPhoneStopsWaitingButTheFetchGoesOn() {
    Promise<HttpServerRequest> asked = Promise.promise();
    Source source = rig.source(asked::complete);

    assertThat(rig.replica("MAX_WAIT=50ms").answer(source)).isEqualTo("timeout");
    RED.handle(Rig.await(asked.future()));

    assertThat(rig.replica().answer(source)).endsWith("red");
    assertThat(rig.requests(source)).isOne();
  }

  @ParameterizedTest
  @CsvSource({
    "ETag, If-None-Match, '\"v1\"'",
    "Last-Modified, If-Modified-Since, 'Thu, 15 Jan 2026 12:00:00 GMT'"
  })
  void revalidatesAndFollowsAChange(String header, String condition, String value) {
    List<String> conditions = new CopyOnWriteArrayList<>();
    Source source =
        rig.source(
            request -> {
              request.response().putHeader(header, value);
              RED.handle(request);
            });
    Rig.Replica replica = rig.replica();
    replica.serve(source);

    rig.change(
        source,
        request -> {
          conditions.add(request.getHeader(condition));
          Rig.status(304).handle(request);
        });
    rig.skip(PAST_REVALIDATION);
    soon().until(() -> replica.answer(source), "hit red"::equals);
    assertThat(conditions).containsExactly(value);

    rig.change(source, BLUE);
    rig.skip(PAST_REVALIDATION);
    soon().until(() -> replica.answer(source), "hit blue"::equals);
  }

  @ParameterizedTest
  @CsvSource({
    "'public, max-age=120', 120",
    "no-cache, 10",
    "max-age=31536000, 3600",
    "public, 3600"
  })
  void anOriginCanShortenTheTimeToRevalidationButNotLengthenIt(String cacheControl, long seconds) {
    Source source =
        rig.source(
            request -> {
              request.response().putHeader("Cache-Control", cacheControl);
              RED.handle(request);
            });

    Served.Found found = (Served.Found) rig.replica().serve(source);

    assertThat(found.maxAge().toSeconds()).isBetween(seconds - 9, seconds);
  }

  @Test
  void servesTheStaleCopyWhileTheOriginFailsOrHangs() {
    Source source = rig.source(RED);
    Rig.Replica replica = rig.replica();
    replica.serve(source);

    rig.change(source, Rig.status(500));
    rig.skip(PAST_REVALIDATION);
    assertThat(replica.answer(source)).isEqualTo("stale red");
    assertThat(replica.answer(source)).isEqualTo("stale red");
    assertThat(rig.requests(source)).isEqualTo(2);

    rig.change(source, request -> {});
    rig.skip(PAST_REVALIDATION);
    assertThat(rig.replica("MAX_WAIT=50ms").answer(source)).isEqualTo("stale red");
  }

  @Test
  void remembersAFailureBrieflyAndServesTheDefaultMeanwhile() {
    Source source = rig.source(Rig.APP_WITH_DEFAULT, "127.0.0.1", Rig.status(404));
    Rig.Replica replica = rig.replica();
    assertThat(replica.answer(source)).isEqualTo("default yellow");

    rig.change(source, RED);
    assertThat(replica.answer(source)).isEqualTo("default yellow");
    assertThat(rig.requests(source)).isOne();

    rig.skip(Duration.ofSeconds(31));
    assertThat(replica.answer(source)).isEqualTo("miss red");
  }

  @Test
  void aPictureWhoseSenderIsErasedDuringTheFetchIsNotKept() {
    Source source = rig.source(RED);
    Rig.Replica replica = rig.replica();
    rig.change(
        source,
        request -> {
          rig.links.remove(source.link());
          RED.handle(request);
        });

    replica.serve(source);

    assertThat(Rig.await(replica.cache().peek(source.link()))).isEmpty();
  }

  private static long misses(Rig.Replica replica) {
    return Rig.await(replica.cache().usage(Rig.APP)).misses();
  }
}
