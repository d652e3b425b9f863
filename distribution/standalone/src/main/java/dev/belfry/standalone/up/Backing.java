package dev.belfry.standalone.up;

import dev.belfry.kit.failures.Causes;
import dev.belfry.settings.Settings;
import dev.belfry.standalone.instance.StoreCheck;
import dev.belfry.stores.CannotStart;
import dev.belfry.stores.Store;
import dev.belfry.stores.Stores;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.GroupState;

/** An instance's stores: the operator's own where the settings name one, and else embedded. */
final class Backing implements AutoCloseable {
  private static final Duration BETWEEN_TRIES = Duration.ofSeconds(5);

  private final Stores stores;
  private final Settings settings;
  private final Progress progress;
  private final List<Store> embedded = new ArrayList<>();
  private long nextTry = System.nanoTime();

  Backing(Path data, int kafkaPort, Settings settings, Progress progress) {
    this.stores = Stores.in(data, kafkaPort);
    this.settings = settings;
    this.progress = progress;
  }

  void start() {
    choose(StoreCheck.POSTGRES, stores.postgres());
    choose(StoreCheck.REDIS, stores.redis());
    choose(StoreCheck.KAFKA, stores.kafka());
    if (!embedded.isEmpty()) {
      progress.say(
          embedded.stream().map(Store::name).collect(Collectors.joining(", ", "Starting ", "")));
    }
    Stores.start(embedded, store -> progress.say(store.name() + " is up on port " + store.port()));
    if (embedded.contains(stores.kafka())) {
      dismissConsumers();
    }
  }

  /** The variables that point a service at the embedded stores. */
  Map<String, String> settings() {
    Map<String, String> variables = new TreeMap<>();
    embedded.forEach(store -> variables.putAll(store.settings()));
    return variables;
  }

  /** Starts again any store whose process has died. */
  void revive() {
    for (Store store : embedded) {
      if (!store.running() && System.nanoTime() - nextTry >= 0) {
        progress.say(store.name() + " has ended; starting it again");
        try {
          store.start();
        } catch (CannotStart e) {
          // A killed PostgreSQL's workers hold its memory for a moment, and a full disk can be
          // cleared.
          progress.say(String.valueOf(e.getMessage()));
          nextTry = System.nanoTime() + BETWEEN_TRIES.toNanos();
        }
      }
    }
  }

  @Override
  public void close() {
    boolean ran = stores.all().stream().anyMatch(Store::running);
    stores.close();
    if (ran) {
      progress.say("The stores have stopped");
    }
  }

  private void choose(StoreCheck check, Store fallback) {
    if (!check.namedIn(settings)) {
      embedded.add(fallback);
      return;
    }
    Optional<String> fault = check.fault(settings);
    if (fault.isPresent()) {
      throw new CannotStart(fault.get() + " " + check.mend());
    }
    progress.say("Using your " + check.store());
  }

  /** The consumers of a run that was killed would keep their partitions until they timed out. */
  private void dismissConsumers() {
    Map<String, Object> connection =
        Map.of("bootstrap.servers", stores.kafka().bootstrapServers(), "retry.backoff.ms", 20);
    try (Admin admin = Admin.create(connection)) {
      // Waits until the broker has loaded its groups; before that it lists none.
      admin.listConsumerGroupOffsets("belfry").all().get();
      for (GroupListing group : admin.listGroups().all().get()) {
        if (group.groupId().startsWith("belfry.")
            && !group.groupState().equals(Optional.of(GroupState.EMPTY))) {
          admin
              .removeMembersFromConsumerGroup(
                  group.groupId(), new RemoveMembersFromConsumerGroupOptions())
              .all()
              .get();
        }
      }
    } catch (ExecutionException | RuntimeException e) {
      progress.say("The last run's consumers are left to time out: " + Causes.describe(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
