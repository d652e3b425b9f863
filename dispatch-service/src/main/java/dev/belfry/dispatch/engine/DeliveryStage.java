package dev.belfry.dispatch.engine;

import dev.belfry.contract.Provider;
import dev.belfry.dispatch.retries.Effects;
import dev.belfry.dispatch.retries.Reactions;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.SignOut;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.ObserverMethod;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/**
 * The stages that read deliveries, one for each provider and lane. They leave out what was
 * withdrawn, has expired or was sent before, and hand the rest to its credential's sender.
 */
@Singleton
class DeliveryStage {
  private static final Logger LOG = Logger.getLogger(DeliveryStage.class);
  private static final int MOST_PER_BATCH = 1000;

  /** Under load this many are always on the heap, and every young collection copies them. */
  private static final int MOST_IN_HAND = 5000;

  /** Within Kubernetes' default 30 s, counted from before the stages drain. */
  private static final Duration DRAIN = Duration.ofSeconds(24);

  private final Withdrawals withdrawals = new Withdrawals(Service.DISPATCH);
  private final JobsInHand inHand = new JobsInHand();
  private final CredentialSenders senders;
  private final Database database;
  private final SentMemory sent;
  private final DispatchMeters meters;
  private final Clock clock;

  /** For copies that had to wait for their originals. Each batch uses one thread at most. */
  private final Executor threads =
      Executors.newCachedThreadPool(new DefaultThreadFactory("belfry-dispatch-copies", true));

  private long stoppingSince;

  DeliveryStage(
      CredentialSenders senders,
      Database database,
      SentMemory sent,
      DispatchMeters meters,
      Clock clock) {
    this.senders = senders;
    this.database = database;
    this.sent = sent;
    this.meters = meters;
    this.clock = clock;
  }

  void wire(@Observes Wiring wiring) {
    for (Provider provider : EnumSet.complementOf(EnumSet.of(Provider.INBOX))) {
      for (Lane lane : Lane.values()) {
        wiring.stage(
            Service.DISPATCH,
            Stage.of(provider.wire(), lane, Delivery.class, this::handle)
                .bounded(MOST_PER_BATCH, MOST_IN_HAND)
                // Its batches are brief, and the senders must not run dry.
                .takingTurns(false));
      }
    }
    wiring.releases(Service.DISPATCH);
    wiring.leadingStage(
        Service.DISPATCH,
        Stage.of(
                "sign-outs",
                SignOut.class,
                (batch, outbox) ->
                    database.runInTransaction(
                        sql -> batch.forEach(out -> withdrawals.record(sql, out))))
            .bounded(200, 200));
    wiring.chore(
        Service.DISPATCH,
        "withdrawn",
        Duration.ofMillis(200),
        () -> {
          inHand.markWithdrawn(this::withdrawnAmong, clock.instant());
          return false;
        });
    wiring.retention(Service.DISPATCH, CollapseKeys.TABLE, "touched_on", CollapseKeys.KEPT);
  }

  void beforeStagesDrain(
      @Observes @Priority(ObserverMethod.DEFAULT_PRIORITY - 1) ShutdownEvent event) {
    stoppingSince = System.nanoTime();
  }

  /** Slow requests outlive their batches. Leaving them unanswered would send them twice. */
  void afterStagesDrain(
      @Observes @Priority(ObserverMethod.DEFAULT_PRIORITY + 1) ShutdownEvent event) {
    long left = stoppingSince + DRAIN.toNanos() - System.nanoTime();
    var unused = allEnded(inHand.all()).completeOnTimeout(null, left, TimeUnit.NANOSECONDS).join();
    if (!inHand.all().isEmpty()) {
      LOG.warnf("%d deliveries did not end in time, and will be tried again", inHand.all().size());
    }
    senders.all().forEach(CredentialSender::close);
  }

  private void handle(List<Delivery> batch, Outbox outbox) {
    Withdrawn withdrawn = withdrawnAmong(batch);
    Instant now = clock.instant();
    List<Job> jobs = new ArrayList<>(batch.size());
    List<Delivery> copies = new ArrayList<>();
    List<Job> originals = new ArrayList<>();
    try {
      for (Delivery delivery : batch) {
        Job job = new Job(delivery, outbox);
        // Claimed before Redis is asked, and let go after it is told, so no copy slips between.
        Job original = inHand.claim(job);
        if (original == null) {

          outbox.waitFor(job.safe);
          jobs.add(job);
        } else {
          copies.add(delivery);
          originals.add(original);
        }
      }
      sort(jobs, withdrawn, now).forEach(CredentialSender::offer);
    } catch (RuntimeException e) {
      jobs.forEach(job -> job.fail(e));
      throw e;
    }
    if (!copies.isEmpty()) {
      outbox.waitFor(allEnded(originals).thenRunAsync(() -> handle(copies, outbox), threads));
    }
  }

  /** Ends the jobs that need no request, and returns the others by their senders. */
  private Map<CredentialSender, List<Job>> sort(List<Job> jobs, Withdrawn withdrawn, Instant now) {
    Set<Job> sentBefore = sent.among(jobs);
    List<Job> standing = new ArrayList<>(jobs.size());
    for (Job job : jobs) {
      Delivery delivery = job.delivery;

      Effects unsent = Effects.withdrawn(withdrawn, delivery, now);
      if (sentBefore.contains(job) && !withdrawn.erased(delivery)) {
        // The process that sent it may have died before it could say so.
        meters.repeatSkipped(delivery);
        job.end(Reactions.accepted(delivery, now));
      } else if (unsent != null) {
        job.end(unsent);
      } else if (delivery.message().expiredAt(now)) {
        job.end(Reactions.expired(delivery, null, now));
      } else {
        standing.add(job);
      }
    }
    Map<Job, String> replaced = replacedAmong(standing, now);
    Map<CredentialSender, List<Job>> bySender = new HashMap<>();
    for (Job job : standing) {
      Delivery delivery = job.delivery;
      CredentialSender sender = senders.serving(delivery);
      String replacement = replaced.get(job);
      if (replacement != null) {
        job.end(Effects.collapsed(delivery, replacement, now));
      } else if (sender == null) {
        String detail =
            "The app has no " + delivery.provider().wire() + " credential for the device";
        job.end(Reactions.deadLetter(delivery, "no-credential", detail, now));
      } else {
        inHand.noteCollapseKey(job);
        bySender.computeIfAbsent(sender, first -> new ArrayList<>()).add(job);
      }
    }
    return bySender;
  }

  private Withdrawn withdrawnAmong(List<Delivery> deliveries) {
    return database.call(sql -> withdrawals.knownAmong(sql, deliveries));
  }

  private Map<Job, String> replacedAmong(List<Job> jobs, Instant now) {
    List<Job> keyed = jobs.stream().filter(job -> job.collapseKey != null).toList();
    return keyed.isEmpty()
        ? Map.of()
        : database.call(sql -> CollapseKeys.replacedAmong(sql, keyed, now));
  }

  private static CompletableFuture<Void> allEnded(Collection<Job> jobs) {
    return CompletableFuture.allOf(
        jobs.stream().map(job -> job.ended).toArray(CompletableFuture<?>[]::new));
  }
}
