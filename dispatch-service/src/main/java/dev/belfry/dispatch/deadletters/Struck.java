package dev.belfry.dispatch.deadletters;

import java.util.function.Function;

/** How many addressees were taken out of something, and how many are left in it. */
record Struck(int gone, int left) {
  static final Struck NOBODY = new Struck(0, 0);
  static final Struck GONE = new Struck(1, 0);
  static final Struck LEFT = new Struck(0, 1);

  /** Drops each item that is emptied, with its comma. */
  static Struck from(Iterable<Span> items, Function<Span, Struck> strike) {
    Struck all = NOBODY;
    boolean anyKept = false;
    Span previous = null;
    for (Span item : items) {
      if (previous != null && !anyKept) {
        item.original().drop(previous.end(), item.nameStart());
      }
      Struck one = strike.apply(item);
      if (one.emptied()) {
        item.original().drop(previous != null ? previous.end() : item.nameStart(), item.end());
      } else {
        anyKept = true;
      }
      all = all.plus(one);
      previous = item;
    }
    return all;
  }

  Struck plus(Struck other) {
    return new Struck(gone + other.gone, left + other.left);
  }

  /** Whether it was for the erased alone. */
  boolean emptied() {
    return gone > 0 && left == 0;
  }
}
