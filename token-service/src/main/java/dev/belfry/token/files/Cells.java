package dev.belfry.token.files;

import dev.belfry.contract.InvalidInput;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Values in a spreadsheet's cells. One that could run as a formula, or be misread on its way back,
 * is written after an apostrophe, and reading takes away exactly the apostrophes that writing adds.
 */
public final class Cells {
  /** Spreadsheets in East Asian locales take the full-width forms too. */
  private static final String FORMULA_SIGNS = "=+-@＝＋－＠";

  /** Where the locale's delimiter is the semicolon, a cell begins after each, quoted or not. */
  private static final String FORMULA_AHEAD = "(?=['\" ]*[" + Pattern.quote(FORMULA_SIGNS) + "])";

  private static final Pattern INNER_FORMULA = Pattern.compile(";" + FORMULA_AHEAD);
  private static final Pattern INNER_GUARD = Pattern.compile(";'" + FORMULA_AHEAD);

  private static final Set<String> NOTHING =
      Set.of("null", "\\n", "nan", "none", "nil", "n/a", "undefined");
  private static final int LONGEST_NOTHING = 9;

  /** An exponent, an error such as #NAME?, or a long number with all but 15 digits zeroed. */
  private static final Pattern DAMAGED =
      Pattern.compile(
          "[+-]?\\d([.,]\\d+[eE][+-]?|[eE][+-])\\d+|#[A-Z/0]{3,7}[!?]|#N/A|###+"
              + "|[1-9]\\d{14}0{17,}");

  private static final Pattern FORMATTED_NUMBER = Pattern.compile("\\d+\\.0+|\\d{1,3}(,\\d{3})+");

  private Cells() {}

  public static String write(String value) {
    String cell = value.indexOf(';') < 0 ? value : INNER_FORMULA.matcher(value).replaceAll(";'");
    return needsGuard(cell) ? "'" + cell : cell;
  }

  /**
   * The value in a cell; absent if it is empty or a database's word for nothing.
   *
   * @param identifier whether {@code 42.0} and {@code 1,042} are damage too, rather than numbers
   * @throws InvalidInput if a spreadsheet has destroyed the value
   */
  public static @Nullable String read(String field, String cell, boolean identifier) {
    String value;
    if (cell.startsWith("'") && needsGuard(cell)) {
      value = cell.substring(1);
    } else {
      value = trim(cell);
      if (value.isEmpty() || meansNothing(value)) {
        return null;
      }
      if (value.length() > 3 && value.startsWith("=\"") && value.endsWith("\"")) {
        // The usual way to make a spreadsheet keep leading zeros.
        return value.substring(2, value.length() - 1);
      }
      if (damaged(value) || (identifier && formattedNumber(value))) {
        throw damage(field);
      }
    }
    return value.indexOf(';') < 0 ? value : INNER_GUARD.matcher(value).replaceAll(";");
  }

  public static boolean damaged(String value) {
    return !value.isEmpty() && value.charAt(0) <= '9' && DAMAGED.matcher(value).matches();
  }

  public static InvalidInput damage(String field) {
    return new InvalidInput(
        field,
        "was mangled by a spreadsheet (as in 1.23E+63, 42.0 or #NAME?); export it again from its"
            + " source, with the column as text");
  }

  /** Also of the no-break and zero-width spaces that come with pasted text. */
  public static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isSpace(cell.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  /** Looks past apostrophes, so that a value which begins with one is told from a guarded one. */
  private static boolean needsGuard(String cell) {
    int start = 0;
    while (start < cell.length() && cell.charAt(start) == '\'') {
      start++;
    }
    String value = cell.substring(start);
    return !value.isEmpty()
        && (FORMULA_SIGNS.indexOf(value.charAt(0)) >= 0
            || trim(value).length() < value.length()
            || meansNothing(value)
            || damaged(value)
            || formattedNumber(value));
  }

  private static boolean meansNothing(String value) {
    return value.length() <= LONGEST_NOTHING && NOTHING.contains(value.toLowerCase(Locale.ROOT));
  }

  private static boolean formattedNumber(String value) {
    return value.length() <= 40
        && value.charAt(0) <= '9'
        && FORMATTED_NUMBER.matcher(value).matches();
  }

  private static boolean isSpace(char character) {
    return Character.isWhitespace(character)
        || Character.isSpaceChar(character)
        || character == '\u200b'
        || character == '\ufeff';
  }
}
