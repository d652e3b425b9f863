package dev.belfry.pipeline.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Audience;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Request;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressShareTest {
  private static final Instant NOON = Instant.parse("2026-01-15T12:00:00Z");

  private final ExpressShare share = new ExpressShare(1000);

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a chat message,           1,    200, EXPRESS",
    "a group's message,      100,   2000, EXPRESS",
    "too many users,         101,      1, BULK",
    "one long text,            1,  40000, BULK",
    "many copies of a text,  100,   6000, BULK"
  })
  void theLaneFollowsTheCost(String name, int users, int length, Lane lane) {
    assertThat(share.admit(request(users, length), NOON).message().lane()).isEqualTo(lane);
  }

  @Test
  void dataWeighsAsTextDoes() {
    ObjectNode data = Json.object();
    IntStream.range(0, 20_000).forEach(data.putArray("list")::add);
    Message message = message("heavy", "Hi");
    assertThat(Cost.weight(message.with(Notification.builder().data(data).build(), null)))
        .isGreaterThan(80_000);
  }

  @Test
  void aFloodTakesTheBulkLaneUntilASecondAfterItEndsAndCostsNobodyElse() {
    assertThat(share.spend("shop", false, 1000, NOON)).isTrue();
    assertThat(share.spend("shop", false, 1, NOON.plusMillis(999))).isFalse();
    assertThat(share.spend("bank", false, 1, NOON)).isTrue();
    assertThat(share.spend("shop", true, 1, NOON)).as("its own calls").isTrue();
    assertThat(share.spend("shop", false, 1, NOON.plusSeconds(1))).isFalse();
    assertThat(share.spend("shop", false, 1, NOON.plusSeconds(2))).isTrue();
  }

  @Test
  void aBacklogOfOrdinaryTrafficIsNoFlood() {
    assertThat(IntStream.range(0, 60))
        .allMatch(second -> share.spend("bank", false, 900, NOON.plusSeconds(second)));
  }

  private static Request request(int users, int length) {
    List<String> listed = IntStream.range(0, users).mapToObj(Integer::toString).toList();
    return new Request(
        message("id", "x".repeat(length)).inLane(Lane.EXPRESS), new Audience.Users(listed), null);
  }

  private static Message message(String id, String body) {
    Notification content = Notification.builder().body(body).build();
    return new Message("demo", id, content, Lane.BULK, Instant.EPOCH, Instant.EPOCH, null, null);
  }
}
