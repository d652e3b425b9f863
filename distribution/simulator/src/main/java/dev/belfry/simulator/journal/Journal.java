package dev.belfry.simulator.journal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Predicate;

/** The latest requests, by order of arrival and by token. The oldest make room for the newest. */
public final class Journal {
  private static final long MAX_CHARACTERS = 32L << 20;
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** Ends a listener's calls when it is closed. */
  public interface Listening extends AutoCloseable {
    @Override
    void close();
  }

  private final int capacity;
  private final Deque<Received> entries = new ArrayDeque<>();
  private final Map<String, Deque<Received>> byToken = new HashMap<>();
  private final List<Consumer<Received>> listeners = new CopyOnWriteArrayList<>();
  private long characters;
  private long sequence;

  /** With a capacity of 0 it keeps nothing, and only calls its listeners. */
  public Journal(int capacity) {
    this.capacity = capacity;
  }

  /**
   * Calls the listener for each request before it is answered, from several threads. It must not
   * block.
   */
  public Listening listen(Consumer<Received> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  /** Every request for the token, refused ones too, oldest first. */
  public synchronized List<Received> received(String token) {
    Deque<Received> found = byToken.get(token);
    return found == null ? List.of() : List.copyOf(found);
  }

  /** What reached the device, oldest first. */
  public List<Received> accepted(String token) {
    return received(token).stream().filter(Received::accepted).toList();
  }

  /** Up to {@code limit} requests with a sequence number above the given one. */
  public synchronized List<Received> since(long after, int limit) {
    return entries.stream().dropWhile(entry -> entry.sequence() <= after).limit(limit).toList();
  }

  public synchronized long lastSequence() {
    return sequence;
  }

  /** Waits for the first push to reach the device. */
  public Received awaitAccepted(String token) {
    return awaitAccepted(token, 1).get(0);
  }

  public List<Received> awaitAccepted(String token, int count) {
    return await(token, Received::accepted, count, PATIENCE);
  }

  public List<Received> awaitReceived(String token, int count) {
    return await(token, unused -> true, count, PATIENCE);
  }

  /**
   * Waits until at least {@code count} of the token's requests match, and gives all that do.
   *
   * @throws AssertionError when the time is up, listing what did arrive and how it was answered
   */
  public synchronized List<Received> await(
      String token, Predicate<Received> test, int count, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    while (true) {
      List<Received> found = received(token).stream().filter(test).toList();
      if (found.size() >= count) {
        return found;
      }
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new AssertionError(
            "Expected %d matching requests within %s but found %d. The token's requests: %s"
                .formatted(count, patience, found.size(), received(token)));
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("Interrupted while waiting for a push", e);
      }
    }
  }

  /** Forgets every request. Sequence numbers go on rising. */
  public synchronized void clear() {
    entries.clear();
    byToken.clear();
    characters = 0;
  }

  /** Adds the entry that the function makes from the next sequence number. */
  public void add(LongFunction<Received> numbered) {
    Received entry = keep(numbered);
    listeners.forEach(listener -> listener.accept(entry));
  }

  private synchronized Received keep(LongFunction<Received> numbered) {
    Received entry = numbered.apply(++sequence);
    if (capacity > 0) {
      entries.addLast(entry);
      byToken.computeIfAbsent(entry.token(), unused -> new ArrayDeque<>(1)).addLast(entry);
      characters += charactersOf(entry);
      while (entries.size() > capacity || characters > MAX_CHARACTERS) {
        dropOldest();
      }
      notifyAll();
    }
    return entry;
  }

  private void dropOldest() {
    Received oldest = entries.removeFirst();
    characters -= charactersOf(oldest);
    Deque<Received> ofToken = requireNonNull(byToken.get(oldest.token()));
    ofToken.removeFirst();
    if (ofToken.isEmpty()) {
      byToken.remove(oldest.token());
    }
  }

  private static long charactersOf(Received entry) {
    long total = (long) entry.body().length() + entry.path().length() + entry.token().length();
    for (Map.Entry<String, String> header : entry.headers().entrySet()) {
      total += header.getKey().length() + header.getValue().length();
    }
    return total;
  }
}
