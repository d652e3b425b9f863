package dev.belfry.simulator.standin;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A thread-safe map that keeps only the entries used most recently. */
public final class Recent<V> {
  private final int capacity;
  private final Map<String, V> entries = new LinkedHashMap<>(16, 0.75f, true);

  public Recent(int capacity) {
    this.capacity = capacity;
  }

  public synchronized @Nullable V get(String key) {
    return entries.get(key);
  }

  /** Tells whether the key is new. */
  public synchronized boolean put(String key, V value) {
    boolean added = entries.put(key, value) == null;
    if (entries.size() > capacity) {
      entries.remove(entries.keySet().iterator().next());
    }
    return added;
  }

  public synchronized void replaceAll(Function<V, V> change) {
    entries.replaceAll((unused, value) -> change.apply(value));
  }
}
