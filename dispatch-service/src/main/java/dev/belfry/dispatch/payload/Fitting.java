package dev.belfry.dispatch.payload;

import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/**
 * Makes a request fit its provider's limit. All texts share one greatest length, so the longest
 * gives way first and a short title survives a long body.
 */
public final class Fitting {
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
    if (size.applyAsInt(whole) <= limit) {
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
    while (tooLong - fits > 1) {
      int length = (fits + tooLong) / 2;
      if (size.applyAsInt(render.apply(Cut.roughlyTo(length))) <= limit) {
        fits = length;
      } else {
        tooLong = length;
      }
    }
    warnings.add(Warning.TEXT_CUT);
    return render.apply(Cut.to(fits));
  }
}
