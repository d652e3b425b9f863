package dev.belfry.dispatch.deadletters;

import dev.belfry.contract.Texts;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Where a value stands in JSON that may be malformed or cut off, which no parser reads on through.
 * Valid JSON is read exactly. Children are found anew on each walk, so a walk takes no memory.
 *
 * @param nameStart where its member begins; {@code start} if it has no name
 */
record Span(OriginalRecord original, int nameStart, int nameEnd, int start, int end) {
  private static final String PUNCTUATION = "{}[],:";
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|(.))");
  private static final Pattern NUMBER =
      Pattern.compile("-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][+-]?[0-9]{1,2})?");

  /** A name with each of its characters escaped, in two halves. */
  private static final int LONGEST_NAME = 12 * Texts.MAX_NAME + 2;

  static Span unnamed(OriginalRecord original, int start, int end) {
    return new Span(original, start, start, start, end);
  }

  /** What {@link #anywhere} needs to find a member, however its name is quoted or escaped. */
  static Pattern member(String name) {
    StringBuilder letters = new StringBuilder();
    name.chars().forEach(each -> letters.append("(?:%c|\\\\u%04x)".formatted(each, each)));
    return Pattern.compile("(?i)(?<![\\w-])[\"']?" + letters + "[\"']?\\s*+:\\s*+");
  }

  boolean isObject() {
    return first() == '{';
  }

  boolean isArray() {
    return first() == '[';
  }

  boolean isNamed() {
    return nameEnd > nameStart;
  }

  /** In any letter case, since the wrong one is a common reason for a request to be rejected. */
  boolean is(String name) {
    return isNamed() && name.equalsIgnoreCase(unnamed(original, nameStart, nameEnd).name());
  }

  /** The members of an object, or the items of an array. */
  Iterable<Span> children() {
    return valuesFrom(isObject() || isArray() ? start + 1 : end);
  }

  /** The values that stand side by side in it. */
  Iterable<Span> values() {
    return valuesFrom(start);
  }

  /** Every member of that name, since a name may be repeated. */
  Stream<Span> members(String name) {
    return stream(children()).filter(child -> child.is(name));
  }

  /** The members of one name at any depth, whatever has become of the quotes and brackets. */
  Stream<Span> anywhere(Pattern member) {
    Matcher names = member.matcher(original.units());
    return Stream.iterate(found(names, start), Objects::nonNull, last -> found(names, last.end));
  }

  /** The name that a string or a number stands for. Anything else, or longer, names nobody. */
  @Nullable String name() {
    if (end - start > LONGEST_NAME || start == end || isObject() || isArray()) {
      return null;
    }
    if (isQuote(first())) {
      return string();
    }
    String word = original.text(start, end);
    if (word.length() <= Texts.MAX_NAME && NUMBER.matcher(word).matches()) {
      BigDecimal number = new BigDecimal(word);
      BigDecimal whole = new BigDecimal(number.toBigInteger());
      return whole.compareTo(number) == 0 ? whole.toPlainString() : word;
    }
    return isNull() ? null : word;
  }

  boolean isNull() {
    return end - start == 4 && original.units().startsWith("null", start);
  }

  /** The text of a string of any length. */
  @Nullable String string() {
    if (!isQuote(first())) {
      return null;
    }
    boolean closed = end - start > 1 && at(end - 1) == first();
    String written = original.text(start + 1, closed ? end - 1 : end);
    return written.indexOf('\\') < 0
        ? written
        : ESCAPE.matcher(written).replaceAll(Span::unescaped);
  }

  static Stream<Span> stream(Iterable<Span> spans) {
    return StreamSupport.stream(spans.spliterator(), false);
  }

  private @Nullable Span found(Matcher names, int from) {
    return names.region(from, end).find() && names.end() < end
        ? unnamed(original, names.end(), valueEnd(names.end()))
        : null;
  }

  private Iterable<Span> valuesFrom(int from) {
    return () -> Stream.iterate(next(from), Objects::nonNull, last -> next(last.end)).iterator();
  }

  private @Nullable Span next(int from) {
    int first = from;
    while (first < end && (at(first) <= ' ' || "}],:".indexOf(at(first)) >= 0)) {
      first++;
    }
    if (first >= end) {
      return null;
    }
    int firstEnd = valueEnd(first);
    int colon = pastSpace(firstEnd);
    int value = colon < end && at(colon) == ':' ? pastSpace(colon + 1) : end;
    return value < end && "}],".indexOf(at(value)) < 0
        ? new Span(original, first, firstEnd, value, valueEnd(value))
        : unnamed(original, first, firstEnd);
  }

  private int valueEnd(int from) {
    int depth = 0;
    int at = from;
    do {
      char first = at(at);
      if (first == '{' || first == '[') {
        depth++;
      } else if (first == '}' || first == ']') {
        depth--;
      }
      at = isQuote(first) ? stringEnd(at) : wordEnd(at);
    } while (depth > 0 && at < end);
    return at;
  }

  private int wordEnd(int from) {
    int at = from;
    while (at < end && at(at) > ' ' && PUNCTUATION.indexOf(at(at)) < 0) {
      at++;
    }
    return Math.max(at, from + 1);
  }

  /** A quote that is followed by more text is taken for one that its writer forgot to escape. */
  private int stringEnd(int from) {
    for (int at = from + 1; at < end; at++) {
      if (at(at) == '\\') {
        at++;
      } else if (at(at) == at(from)) {
        int next = pastSpace(at + 1);
        if (next == end || "}],:\"'/".indexOf(at(next)) >= 0) {
          return at + 1;
        }
      }
    }
    return end;
  }

  private int pastSpace(int from) {
    int at = from;
    while (at < end && at(at) <= ' ') {
      at++;
    }
    return at;
  }

  private char first() {
    return start < end ? at(start) : ' ';
  }

  private char at(int place) {
    return original.units().charAt(place);
  }

  private static boolean isQuote(char character) {
    return character == '"' || character == '\'';
  }

  private static String unescaped(MatchResult escape) {
    if (escape.group(1) != null) {
      char unit = (char) Integer.parseInt(escape.group(1), 16);
      return Matcher.quoteReplacement(String.valueOf(unit));
    }
    int control = "bfnrt".indexOf(escape.group(2));
    return control < 0
        ? Matcher.quoteReplacement(escape.group(2))
        : "\b\f\n\r\t".substring(control, control + 1);
  }
}
