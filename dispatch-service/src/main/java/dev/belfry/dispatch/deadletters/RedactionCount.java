package dev.belfry.dispatch.deadletters;

import java.util.function.Function;

/** How many addressees were taken out of something, and how many are left in it. */
record RedactionCount(int gone, int left) {
  static final RedactionCount NOBODY = new RedactionCount(0, 0);
  static final RedactionCount GONE = new RedactionCount(1, 0);
  static final RedactionCount LEFT = new RedactionCount(0, 1);

  /** Drops each item that is emptied, with its comma. */
  static RedactionCount from(Iterable<Span> items, Function<Span, RedactionCount> strike) {
    RedactionCount all = NOBODY;
    boolean anyKept = false;
    Span previous = null;
    for (Span item : items) {
      if (previous != null && !anyKept) {
        item.original().drop(previous.end(), item.nameStart());
      }
      RedactionCount one = strike.apply(item);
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

  RedactionCount plus(RedactionCount other) {
    return new RedactionCount(gone + other.gone, left + other.left);
  }

  /** Whether it was for the erased alone. */
  boolean emptied() {
    return gone > 0 && left == 0;
  }
}
