package dev.belfry.gateway.intake;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.kit.http.Problem;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Bounds the JSON that is parsed at once: as a tree it can take thirty times its size in heap. */
@Singleton
public class ParsingBudget {
  /** The largest body of a batch, after gunzip. */
  public static final int MAX_BATCH_BYTES = 2 << 20;

  private static final int SMALL_BYTES = 16 << 10;
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Semaphore bytes = new Semaphore(MAX_BATCH_BYTES, true);

  /** Parses a body and hands it to {@code reader}, whose result must not hold on to the tree. */
  public <T> T read(byte[] body, Function<JsonNode, T> reader) {
    if (body.length <= SMALL_BYTES) {
      return reader.apply(Json.parse(body));
    }
    acquire(body.length);
    try {
      return reader.apply(Json.parse(body));
    } finally {
      bytes.release(body.length);
    }
  }

  private void acquire(int size) {
    try {
      if (bytes.tryAcquire(size, PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw Problem.tryLater(503, "Too many large requests at once; try again", PATIENCE);
  }
}
