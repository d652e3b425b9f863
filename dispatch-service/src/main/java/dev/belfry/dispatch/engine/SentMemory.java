package dev.belfry.dispatch.engine;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.settings.Settings;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.arc.InjectableInstance;
import io.quarkus.redis.client.RedisClientName;
import io.vertx.core.Future;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The deliveries that providers have lately accepted, kept in Redis so that one which comes again
 * is not sent again. While Redis is away it remembers nothing, and delays nobody.
 *
 * <p>Ids are grouped in sets by when their notification was accepted, so a batch costs a command or
 * two rather than one for each push.
 */
@Singleton
class SentMemory {
  private static final Logger LOG = Logger.getLogger(SentMemory.class);
  private static final long PATIENCE_MILLIS = 3000;
  private static final long SECONDS_PER_SET = 10;

  private record Group(long period, int replays) {
    static Group of(Job job) {
      return new Group(
          job.delivery.began().getEpochSecond() / SECONDS_PER_SET,
          job.delivery.attempt().replays());
    }

    String key() {
      return "belfry:sent:" + period + ":" + replays;
    }
  }

  private final @Nullable Redis redis;
  private final long keepSeconds;
  private final AtomicBoolean up = new AtomicBoolean();

  SentMemory(
      @RedisClientName("sent-memory") InjectableInstance<Redis> client,
      Settings settings,
      MeterRegistry registry) {
    this.redis = settings.redis().url() == null ? null : client.get();
    this.keepSeconds = settings.dispatch().rememberSent().toSeconds();
    up.set(redis != null);
    Gauge.builder("belfry.sent.memory.up", up, flag -> flag.get() ? 1 : 0)
        .description("Whether Redis is there to recognise deliveries that come twice")
        .register(registry);
  }

  void wire(@Observes Wiring wiring) {
    wiring.chore(Service.DISPATCH, "redis", Duration.ofSeconds(1), this::reconnect);
  }

  /** Those of the jobs that were accepted before. It waits for Redis, briefly. */
  Set<Job> among(List<Job> jobs) {
    Map<Group, List<Job>> groups = grouped(jobs);
    List<Request> questions = new ArrayList<>();
    groups.forEach((group, members) -> questions.add(about(Command.SMISMEMBER, group, members)));
    Iterator<Response> answers = ask(questions).join().iterator();
    Set<Job> known = new HashSet<>();
    for (Iterator<List<Job>> each = groups.values().iterator(); answers.hasNext(); ) {
      Response flags = answers.next();
      List<Job> members = each.next();
      for (int at = 0; at < members.size(); at++) {
        if (flags.get(at).toLong() == 1) {
          known.add(members.get(at));
        }
      }
    }
    return known;
  }

  /** Completes when Redis has the ids or has failed to take them, and never exceptionally. */
  CompletableFuture<?> remember(List<Job> jobs) {
    List<Request> commands = new ArrayList<>();
    grouped(jobs)
        .forEach(
            (group, members) -> {
              commands.add(about(Command.SADD, group, members));
              commands.add(Request.cmd(Command.EXPIRE).arg(group.key()).arg(keepSeconds));
            });
    return ask(commands);
  }

  private CompletableFuture<List<Response>> ask(List<Request> commands) {
    if (redis == null || commands.isEmpty() || !up.get()) {
      return CompletableFuture.completedFuture(List.of());
    }
    return bounded(redis.batch(commands))
        .exceptionally(
            failure -> {
              if (up.compareAndSet(true, false)) {
                LOG.warnf(
                    "Sending goes on without Redis, so repeats are not recognised: %s",
                    Causes.describe(failure));
              }
              return List.of();
            });
  }

  private boolean reconnect() {
    if (redis != null
        && !up.get()
        && bounded(redis.send(Request.cmd(Command.PING)))
            .handle((pong, failure) -> failure == null)
            .join()) {
      LOG.info("Redis is back, and repeats are recognised again");
      up.set(true);
    }
    return false;
  }

  private static <T> CompletableFuture<T> bounded(Future<T> reply) {
    return reply
        .toCompletionStage()
        .toCompletableFuture()
        .orTimeout(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
  }

  private static Map<Group, List<Job>> grouped(List<Job> jobs) {
    Map<Group, List<Job>> groups = new LinkedHashMap<>();
    for (Job job : jobs) {
      groups.computeIfAbsent(Group.of(job), group -> new ArrayList<>()).add(job);
    }
    return groups;
  }

  private static Request about(Command command, Group group, List<Job> members) {
    Request request = Request.cmd(command).arg(group.key());
    for (Job job : members) {
      request.arg(
          ByteBuffer.allocate(2 * Long.BYTES)
              .putLong(job.id.getMostSignificantBits())
              .putLong(job.id.getLeastSignificantBits())
              .array());
    }
    return request;
  }
}
