package dev.belfry.avatar.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.failures.Outage;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/**
 * Runs the operations of {@code avatar-cache.lua}. Every failure is an {@link Outage}, and after
 * one Redis is left alone for a moment, so that phones do not each wait for a timeout.
 */
final class Scripts {
  private static final Logger LOG = Logger.getLogger(Scripts.class);
  private static final Duration PATIENCE = Duration.ofSeconds(2);
  private static final Duration REST = Duration.ofSeconds(1);

  private final Redis redis;
  private final Clock clock;
  private final String source;
  private final String hash;
  private final AtomicBoolean up = new AtomicBoolean(true);
  private volatile Instant restUntil = Instant.MIN;

  Scripts(Redis redis, Clock clock) {
    this.redis = redis;
    this.clock = clock;
    try (InputStream file = Scripts.class.getResourceAsStream("/avatar-cache.lua")) {
      byte[] bytes = requireNonNull(file).readAllBytes();
      this.source = new String(bytes, UTF_8);
      this.hash = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest(bytes));
    } catch (IOException | NoSuchAlgorithmException e) {
      throw new IllegalStateException("Cannot load the cache's script", e);
    }
  }

  /** An argument is a {@code byte[]}, or is sent as text. */
  Future<Response> run(String operation, List<?> arguments) {
    if (clock.instant().isBefore(restUntil)) {
      return Future.failedFuture(new Outage("Redis is away", null));
    }
    return redis
        .send(request(Command.EVALSHA, hash, operation, arguments))
        .recover(
            failure ->
                String.valueOf(failure.getMessage()).startsWith("NOSCRIPT")
                    ? redis.send(request(Command.EVAL, source, operation, arguments))
                    : Future.failedFuture(failure))
        .timeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
        .andThen(
            reply -> {
              if (reply.succeeded() && !up.getAndSet(true)) {
                LOG.info("Redis is back, and avatars are cached again");
              }
            })
        .recover(this::away);
  }

  boolean up() {
    return up.get();
  }

  private Future<Response> away(Throwable failure) {
    restUntil = clock.instant().plus(REST);
    if (up.getAndSet(false)) {
      LOG.warnf("Redis is away, so avatars come from their origins: %s", Causes.describe(failure));
    }
    return Future.failedFuture(new Outage("Redis is away", failure));
  }

  private Request request(Command command, String script, String operation, List<?> arguments) {
    Request request = Request.cmd(command).arg(script).arg(0).arg(operation).arg(clock.millis());
    for (Object argument : arguments) {
      request.arg(
          argument instanceof byte[] bytes
              ? Buffer.buffer(bytes)
              : Buffer.buffer(argument.toString()));
    }
    return request;
  }
}
