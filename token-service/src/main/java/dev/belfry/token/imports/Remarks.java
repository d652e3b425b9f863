package dev.belfry.token.imports;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What there is to say about single rows. A file may earn a million remarks but has few different
 * ones, so each takes eight bytes: its line, and the number of its wording.
 */
final class Remarks implements Iterable<Remarks.Remark> {
  private static final int MOST_LISTED = 1_000_000;
  private static final int MOST_WORDINGS = 2000;

  /** One remark, as the report shows it. */
  record Remark(int line, @Nullable String field, String detail) {}

  private record Wording(@Nullable String field, String detail) {}

  /** Only the names of attributes make wordings differ without end. */
  private static final Wording FURTHER =
      new Wording(null, "The row is not valid; mend those listed before it and import it again");

  private final List<Wording> wordings = new ArrayList<>(List.of(FURTHER));
  private final Map<Wording, Integer> numbers = new HashMap<>();
  private long[] listed = new long[16];
  private int count;

  void add(int line, @Nullable String field, String detail) {
    if (count < MOST_LISTED) {
      if (count == listed.length) {
        listed = Arrays.copyOf(listed, 2 * count);
      }
      listed[count] = (long) line << Integer.SIZE | number(new Wording(field, detail));
    }
    count++;
  }

  /** Including those past the most that are listed. */
  int count() {
    return count;
  }

  /** In the order of their lines. */
  @Override
  public Iterator<Remark> iterator() {
    int size = Math.min(count, MOST_LISTED);
    Arrays.sort(listed, 0, size);
    return Arrays.stream(listed, 0, size).mapToObj(this::unpack).iterator();
  }

  private Remark unpack(long packed) {
    Wording wording = wordings.get((int) packed);
    return new Remark((int) (packed >>> Integer.SIZE), wording.field(), wording.detail());
  }

  private int number(Wording wording) {
    if (!numbers.containsKey(wording) && wordings.size() < MOST_WORDINGS) {
      numbers.put(wording, wordings.size());
      wordings.add(wording);
    }
    return numbers.getOrDefault(wording, 0);
  }
}
