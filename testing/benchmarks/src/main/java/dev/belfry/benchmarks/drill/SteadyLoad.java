package dev.belfry.benchmarks.drill;

import dev.belfry.benchmarks.Pace;
import dev.belfry.contract.Json;
import dev.belfry.testbed.Origin;
import dev.belfry.testbed.Photos;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

/**
 * Publishes at an even rate until it is told to end, however long an update takes. Some of its chat
 * messages are scheduled and some take the bulk lane, so that each build meets the other's timers
 * and bulk records.
 */
final class SteadyLoad implements AutoCloseable {
  private static final int USERS = 400;
  private static final Duration LONGEST = Duration.ofMinutes(30);
  private static final Duration SCHEDULED_AHEAD = Duration.ofSeconds(3);
  private static final int PICTURES_PER_SECOND = 4;

  private final long seed;
  private final int perSecond;
  private final Flow flow;
  private final SplittableRandom random;
  private final List<Plan.User> users;
  private final List<Plan.Event> events = new ArrayList<>();
  private final List<CompletableFuture<?>> sends = new ArrayList<>();
  private final Origin pictures = Origin.serving(Photos.jpeg(64, 64));
  private CompletableFuture<Void> publishing = CompletableFuture.completedFuture(null);
  private volatile boolean over;

  SteadyLoad(Flow flow, int perSecond, long seed) {
    this.flow = flow;
    this.perSecond = perSecond;
    this.seed = seed;
    this.random = new SplittableRandom(seed);
    this.users = Plan.users(USERS, random);
  }

  List<Plan.User> users() {
    return users;
  }

  void begin() {
    publishing =
        CompletableFuture.runAsync(this::publish, work -> new Thread(work, "load").start());
  }

  /** Returns what it has published, once all of that is acknowledged. */
  Plan end() {
    over = true;
    publishing.join();
    sends.forEach(CompletableFuture::join);
    return new Plan(seed, users, events);
  }

  @Override
  public void close() {
    over = true;
    pictures.close();
  }

  private void publish() {
    Pace pace = new Pace(perSecond);
    for (int number = 0; !over && number < perSecond * LONGEST.toSeconds(); number++) {
      pace.turn(number);
      Plan.Event event = Plan.event(number, users, random);
      events.add(event);
      sends.add(flow.send(event, event.json(furtherFields(event, number))));
      if (number % (perSecond / PICTURES_PER_SECOND) == 0) {
        sends.add(flow.produce("picture-" + number, withNewPicture(number)));
      }
    }
  }

  private static Map<String, Object> furtherFields(Plan.Event event, int number) {
    if (!event.category().equals(Plan.CHAT)) {
      return Map.of();
    }
    return switch (number % 10) {
      case 0 -> Map.of("urgency", "low");
      case 1 -> Map.of("sendAt", Clock.systemUTC().instant().plus(SCHEDULED_AHEAD).toString());
      default -> Map.of();
    };
  }

  /** Work for the avatar cache. It is for a user who has no device, so no phone gets it. */
  private byte[] withNewPicture(int number) {
    return Json.write(
        Map.of(
            "id",
            "picture-" + number,
            "app",
            Plan.APP,
            "to",
            Map.of("users", List.of("stranger-" + number)),
            "body",
            "Hello",
            "sender",
            Map.of("id", "sam", "name", "Sam", "avatarUrl", pictures.url() + "/" + number)));
  }
}
