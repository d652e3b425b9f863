package dev.belfry.kit.timers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Json;
import dev.belfry.contract.Subject;
import dev.belfry.pipeline.Request;
import java.time.Instant;
import java.util.UUID;

/**
 * Something to do later.
 *
 * @param kind picks the handler
 * @param id the same for the same wait, so that setting it again makes no second one
 * @param subject erasing its user deletes the timer
 * @param cancellable whether cancelling the subject's notification ends it with that outcome
 * @param payload JSON, for the handler
 */
public record Timer(
    String kind, UUID id, Instant dueAt, Subject subject, boolean cancellable, String payload) {

  /** The kind, in its lane's twin, that {@link Wiring#releases} handles. */
  public static final String RELEASE = "release";

  public static Timer of(
      String kind, UUID id, Instant dueAt, Subject subject, boolean cancellable, Object payload) {
    return new Timer(kind, id, dueAt, subject, cancellable, new String(Json.write(payload), UTF_8));
  }

  /** Sends a request into the pipeline when its time has come. */
  public static Timer release(UUID id, Instant dueAt, Request request) {
    return of(request.message().lane().twin(RELEASE), id, dueAt, request, true, request);
  }

  public <T> T read(Class<T> type) {
    return Json.read(payload.getBytes(UTF_8), type);
  }

  @Override
  public String toString() {
    return "Timer[" + kind + ", " + id + ", " + dueAt + "]";
  }
}
