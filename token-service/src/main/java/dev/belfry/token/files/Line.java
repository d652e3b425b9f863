package dev.belfry.token.files;

import org.jspecify.annotations.Nullable;

/**
 * One line of a file, without its end.
 *
 * @param number counted from one, as an editor does
 * @param fault why its text cannot be trusted, as the rest of a sentence that begins "The row"
 */
public record Line(int number, String text, @Nullable String fault) {
  /** Ctrl-Z is how some Windows tools end a file. */
  public boolean blank() {
    return fault == null && (Cells.trim(text).isEmpty() || text.equals("\u001a"));
  }

  @Override
  public String toString() {
    return "Line[" + number + "]";
  }
}
