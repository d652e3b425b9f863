package dev.belfry.dispatch.engine;

import dev.belfry.dispatch.payload.Unsendable;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.kafka.Quarantine;
import dev.belfry.kit.telemetry.Logs;
import dev.belfry.kit.telemetry.ProviderCall;
import dev.belfry.pipeline.Delivery;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One credential's unanswered requests and their deadlines. Only its sender's thread calls it. */
final class InFlightRequests {
  private static final Logger LOG = Logger.getLogger(InFlightRequests.class);

  /** After this a request gets a recovery timer, and no longer holds its batch open. */
  private static final long SLOW = Duration.ofSeconds(2).toNanos();

  private static final long SLOW_IN_THE_WAY = Duration.ofMillis(250).toNanos();

  /** How a request ended: with an answer, or with a failure that leaves its fate unknown. */
  record Completion(Job job, @Nullable Answer answer, @Nullable Throwable failure, long nanos) {}

  private final Map<Job, CompletableFuture<Answer>> young = new LinkedHashMap<>();
  private final Map<Job, CompletableFuture<Answer>> slow = new LinkedHashMap<>();
  private final Queue<Completion> completions = new ConcurrentLinkedQueue<>();
  private final long timeout;
  private final Runnable onCompletion;

  InFlightRequests(Duration timeout, Runnable onCompletion) {
    this.timeout = timeout.toNanos();
    this.onCompletion = onCompletion;
  }

  void start(Transport transport, List<Job> jobs, Instant now) {
    List<CompletableFuture<Answer>> answers = send(transport, jobs, now);
    long nanos = System.nanoTime();
    for (int at = 0; at < jobs.size(); at++) {
      Job job = jobs.get(at);
      job.sentAt = now;
      job.sentNanos = nanos;
      young.put(job, answers.get(at));
      ProviderCall call = job.outbox.trace().call(job.delivery);
      var unused =
          answers
              .get(at)
              .handle(
                  (answer, failure) -> {
                    completions.add(
                        new Completion(job, answer, failure, System.nanoTime() - nanos));
                    onCompletion.run();
                    call.end(word(answer), !(answer instanceof Answer.Accepted));
                    return null;
                  });
    }
  }

  boolean anyCompleted() {
    return !completions.isEmpty();
  }

  @Nullable Completion nextCompletion() {
    Completion completion = completions.poll();
    if (completion != null && young.remove(completion.job()) == null) {
      slow.remove(completion.job());
    }
    return completion;
  }

  /**
   * Cancels the requests that are past their deadline, and names those that have become slow, which
   * is sooner while their batches are {@code inTheWay} of other apps.
   */
  void sweep(long now, boolean inTheWay, Consumer<Job> onSlow) {
    for (var each = young.entrySet().iterator(); each.hasNext(); ) {
      Map.Entry<Job, CompletableFuture<Answer>> request = each.next();
      long age = now - request.getKey().sentNanos;
      if (age < Math.min(inTheWay ? SLOW_IN_THE_WAY : SLOW, timeout)) {
        break;
      }
      slow.put(request.getKey(), request.getValue());
      if (age < timeout && !request.getValue().isDone()) {
        onSlow.accept(request.getKey());
      }
      each.remove();
    }
    for (Map.Entry<Job, CompletableFuture<Answer>> request : slow.entrySet()) {
      if (now - request.getKey().sentNanos < timeout) {
        break;
      }
      request.getValue().cancel(false);
    }
  }

  private static String word(@Nullable Answer answer) {
    return answer instanceof Answer.Accepted
        ? "accepted"
        : answer == null ? "unanswered" : "refused";
  }

  /** If the transport throws, each delivery is tried alone, so that only the guilty one fails. */
  private static List<CompletableFuture<Answer>> send(
      Transport transport, List<Job> jobs, Instant now) {
    List<Delivery> deliveries = new ArrayList<>(jobs.size());
    jobs.forEach(job -> deliveries.add(job.delivery));
    try {
      return transport.send(deliveries, now);
    } catch (RuntimeException | StackOverflowError e) {
      if (jobs.size() == 1) {
        return List.of(CompletableFuture.completedFuture(refusal(deliveries.get(0), e)));
      }
      return jobs.stream().map(job -> send(transport, List.of(job), now).get(0)).toList();
    }
  }

  private static Answer refusal(Delivery delivery, Throwable thrown) {
    if (thrown instanceof Unsendable unsendable) {
      return new Answer.Refused(unsendable.reason(), unsendable.detail());
    }
    Logs.about(delivery, () -> LOG.error("A delivery crashed its transport", thrown));
    return new Answer.Refused(Quarantine.REASON, Causes.describe(thrown));
  }
}
