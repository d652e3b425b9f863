package dev.belfry.dispatch.payload;

import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/**
 * Makes a request fit its provider's limit. All texts share one greatest length, so the longest
 * gives way first and a short title survives a long body.
 */
public final class Fitting {
  /** After this many guesses the texts are too uneven to guess at, and the search halves. */
  private static final int MOST_GUESSES = 6;

  private record Probe(int length, int size) {}

  private Fitting() {}

  /**
   * Renders once, and searches for the greatest length only if that is too large.
   *
   * @param size measures a request as its provider does
   * @throws Unsendable if it is too large even with no text left
   */
  public static <T> T fit(
      Function<Cut, T> render, ToIntFunction<T> size, int limit, Set<Warning> warnings) {
    // No text longer than the limit can fit, so a huge one need not be written out to learn that.
    T whole = render.apply(Cut.roughlyTo(limit + 2));
    int most = size.applyAsInt(whole);
    if (most <= limit) {
      return whole;
    }
    int least = size.applyAsInt(render.apply(Cut.roughlyTo(1)));
    if (least > limit) {
      throw new Unsendable(
          Unsendable.TOO_LARGE,
          "Without its text the payload is " + least + " bytes; the limit is " + limit);
    }
    int fits = 1;
    int tooLong = limit + 1;
    Probe earlier = new Probe(fits, least);
    Probe latest = new Probe(tooLong, most);
    for (int probes = 0; tooLong - fits > 1; probes++) {
      int length =
          probes < MOST_GUESSES && latest.size != earlier.size
              ? (int) Math.max(fits + 1, Math.min(tooLong - 1, guess(earlier, latest, limit)))
              : (fits + tooLong) / 2;
      earlier = latest;
      latest = new Probe(length, size.applyAsInt(render.apply(Cut.roughlyTo(length))));
      if (latest.size <= limit) {
        fits = length;
      } else {
        tooLong = length;
      }
    }
    warnings.add(Warning.TEXT_CUT);
    return render.apply(Cut.to(fits));
  }

  /** Size mostly grows in step with length, and each probe writes the whole request again. */
  private static long guess(Probe one, Probe other, int limit) {
    return one.length
        + Math.floorDiv(
            (long) (limit - one.size) * (other.length - one.length), other.size - one.size);
  }
}
