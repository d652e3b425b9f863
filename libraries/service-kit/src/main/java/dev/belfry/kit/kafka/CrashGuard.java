package dev.belfry.kit.kafka;

import static java.util.Objects.requireNonNull;

import dev.belfry.pipeline.codec.Load;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Finds a record that kills the process, which no exception can report.
 *
 * <p>Before each of its first batches from a partition, a stage commits a {@link Mark} that says
 * what it takes in hand. Whoever finds a mark that was never finished reads those records a few at
 * a time, then item by item, and dead-letters the item that has twice been alone at a death. It is
 * used under the stage's lock, but for {@link #marked}.
 */
final class CrashGuard {
  private static final int BATCHES_MARKED = 3;
  private static final int FEW = 50;

  /** How closely the marked records are watched. Each death with them in hand goes one further. */
  private static final int WITH_OTHERS = 0;

  private static final int AMONG_FEW = 1;
  private static final int ALONE = 2;
  private static final int GUILTY = 4;

  /**
   * The metadata of a committed offset.
   *
   * @param until the records from the committed offset up to this one are in hand
   * @param piece which item of a bundle it is, once they are tried alone
   */
  private record Mark(long until, int level, int piece) {
    private static final Pattern FORM = Pattern.compile("in-hand (\\d{1,18}) (\\d) (\\d{1,4})");

    static @Nullable Mark left(@Nullable OffsetAndMetadata committed) {
      Matcher found = FORM.matcher(committed == null ? "" : committed.metadata());
      return found.matches()
          ? new Mark(
              Long.parseLong(found.group(1)),
              Integer.parseInt(found.group(2)),
              Integer.parseInt(found.group(3)))
          : null;
    }

    String text() {
      return "in-hand " + until + " " + level + " " + piece;
    }
  }

  private final Format<?> format;

  /** One for the process, so that a death has only one suspect. */
  private final Semaphore turn;

  private final Map<TopicPartition, Mark> suspicions = new HashMap<>();
  private final Map<TopicPartition, Mark> marks = new ConcurrentHashMap<>();
  private final Map<TopicPartition, Integer> batchesBegun = new HashMap<>();
  private boolean hasTurn;

  CrashGuard(Format<?> format, Semaphore turn) {
    this.format = format;
    this.turn = turn;
  }

  /** Takes what the partitions' last reader committed. */
  void assigned(Map<TopicPartition, @Nullable OffsetAndMetadata> committed) {
    committed.forEach(
        (partition, offset) -> {
          batchesBegun.remove(partition);
          suspicions.remove(partition);
          Mark left = Mark.left(offset);
          if (left != null) {
            suspicions.put(
                partition, new Mark(left.until, Math.min(GUILTY, left.level + 1), left.piece));
          }
        });
  }

  boolean suspects(ConsumerRecord<?, ?> record) {
    if (suspicions.isEmpty()) {
      return false;
    }
    Mark suspicion = suspicions.get(Batch.partition(record));
    return suspicion != null && record.offset() < suspicion.until;
  }

  /** Notes an ordinary batch, and returns whether its marks must be committed before it starts. */
  boolean begin(Batch batch) {
    boolean marked = false;
    for (Map.Entry<TopicPartition, Long> end : batch.nextOffsets.entrySet()) {
      suspicions.remove(end.getKey());
      if (batchesBegun.getOrDefault(end.getKey(), 0) < BATCHES_MARKED) {
        batchesBegun.merge(end.getKey(), 1, Integer::sum);
        marks.put(end.getKey(), new Mark(end.getValue(), WITH_OTHERS, 0));
        marked = true;
      }
    }
    return marked;
  }

  /** Whether suspects are in hand, beside which nothing else may run. */
  boolean hasTurn() {
    return hasTurn;
  }

  /**
   * The next suspects, from the front of {@code polled}; absent while another stage tries its own.
   */
  @Nullable Batch nextSuspects(Polled polled) {
    hasTurn = turn.tryAcquire();
    if (!hasTurn) {
      return null;
    }
    ConsumerRecord<String, byte[]> first = polled.first();
    TopicPartition partition = Batch.partition(first);
    Mark suspicion = requireNonNull(suspicions.get(partition));
    if (suspicion.level == AMONG_FEW && first.offset() + 1 < suspicion.until) {
      long until = Math.min(suspicion.until, first.offset() + FEW);
      Batch few =
          polled.nextBatch(
              next -> Batch.partition(next).equals(partition) && next.offset() < until);
      marks.put(partition, new Mark(requireNonNull(few.nextOffsets.get(partition)), AMONG_FEW, 0));
      return few;
    }
    List<ConsumerRecord<String, byte[]>> pieces = format.pieces(first);
    int piece = Math.min(suspicion.piece, pieces.size() - 1);
    boolean last = piece == pieces.size() - 1;
    int level = Math.max(ALONE, suspicion.level);
    marks.put(partition, new Mark(first.offset() + 1, level, piece));
    suspicions.put(partition, new Mark(suspicion.until, ALONE, last ? 0 : piece + 1));
    Batch whole =
        last ? polled.nextBatch(next -> false) : new Batch(List.of(first), Map.of(), Load.NONE);
    Batch alone = whole.part(List.of(pieces.get(piece)), format, last);
    if (level == GUILTY) {
      alone.condemn(
          new IllegalStateException("The process died each time that it handled this record"));
    }
    return alone;
  }

  void endTurn() {
    if (hasTurn) {
      hasTurn = false;
      turn.release();
    }
  }

  /** What is in hand is no longer at work, so a death now would not be its fault. */
  void unmark() {
    marks.clear();
    endTurn();
  }

  /** The offsets to commit, with the marks that are still unfinished. */
  Map<TopicPartition, OffsetAndMetadata> marked(Map<TopicPartition, OffsetAndMetadata> finished) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>(finished);
    marks.forEach(
        (partition, mark) ->
            offsets.computeIfPresent(
                partition,
                (same, done) ->
                    done.offset() < mark.until
                        ? new OffsetAndMetadata(done.offset(), mark.text())
                        : done));
    return offsets;
  }
}
