package dev.belfry.stores;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/** The three stores of one data folder. None runs until it is started. */
public record Stores(Kafka kafka, Postgres postgres, Redis redis) implements AutoCloseable {
  public static Stores in(Path folder, int kafkaPort) {
    Path root = folder.toAbsolutePath();
    return new Stores(
        new Kafka(root.resolve("kafka"), kafkaPort),
        new Postgres(root.resolve("postgres")),
        new Redis(root.resolve("redis")));
  }

  public List<Store> all() {
    return List.of(kafka, postgres, redis);
  }

  /** Starts stores side by side, and tells of each as it comes up. */
  public static void start(List<Store> stores, Consumer<Store> started) {
    sideBySide(
        stores,
        store -> {
          store.start();
          started.accept(store);
        });
  }

  @Override
  public void close() {
    sideBySide(all(), Store::stop);
  }

  private static void sideBySide(List<Store> stores, Consumer<Store> step) {
    CompletableFuture<?>[] steps =
        stores.stream()
            .map(
                store ->
                    CompletableFuture.runAsync(
                        () -> step.accept(store), task -> new Thread(task, store.name()).start()))
            .toArray(CompletableFuture<?>[]::new);
    try {
      CompletableFuture.allOf(steps).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
