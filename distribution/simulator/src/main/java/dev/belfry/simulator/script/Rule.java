package dev.belfry.simulator.script;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A scripted run of faults. It ends when it is used up or closed. */
public final class Rule implements AutoCloseable {
  /** Gives the fault for the nth matching request, counted from 0, or null to let it by. */
  interface Choice {
    @Nullable Fault at(long index);
  }

  private final long skip;
  private final long length;
  private final Choice choice;
  private final Consumer<Rule> onEnd;
  private final AtomicLong seen = new AtomicLong();
  private final AtomicLong hits = new AtomicLong();
  private volatile boolean ended;

  Rule(long skip, long length, Choice choice, Consumer<Rule> onEnd) {
    this.skip = skip;
    this.length = length;
    this.choice = choice;
    this.onEnd = onEnd;
  }

  /** How many requests have met one of its faults. */
  public long hits() {
    return hits.get();
  }

  public boolean hasEnded() {
    return ended;
  }

  @Override
  public void close() {
    ended = true;
    onEnd.accept(this);
  }

  @Nullable Fault next() {
    long index = seen.getAndIncrement() - skip;
    if (index < 0 || index >= length) {
      return null;
    }
    Fault fault = choice.at(index);
    if (fault != null) {
      hits.incrementAndGet();
    }
    if (index == length - 1) {
      close();
    }
    return fault;
  }
}
