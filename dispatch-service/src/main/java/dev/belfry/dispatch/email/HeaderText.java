package dev.belfry.dispatch.email;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * Writes any text as the value of one mail header (RFC 2047). The mail client's own encoder passes
 * line breaks in ASCII text through, and splits characters between words.
 */
final class HeaderText {
  private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]+");
  private static final Pattern PRINTABLE_ASCII = Pattern.compile("[ -~]*");

  /** As base64 between its markers, this leaves room for the header's name in 76 columns. */
  private static final int BYTES_PER_WORD = 39;

  private HeaderText() {}

  static String oneLine(String text) {
    return BREAKS.matcher(text).replaceAll(" ").strip();
  }

  static String subject(String text) {
    String line = oneLine(text);
    return isPlain(line) ? line : encoded(line);
  }

  static String name(String text) {
    String line = oneLine(text);
    return isPlain(line)
        ? "\"" + line.replace("\\", "\\\\").replace("\"", "\\\"") + "\""
        : encoded(line);
  }

  /** A reader would decode text that looks like an encoded word. */
  private static boolean isPlain(String line) {
    return PRINTABLE_ASCII.matcher(line).matches() && !line.contains("=?");
  }

  private static String encoded(String line) {
    byte[] bytes = line.getBytes(UTF_8);
    StringJoiner words = new StringJoiner("\r\n ");
    for (int start = 0, end; start < bytes.length; start = end) {
      end = Math.min(bytes.length, start + BYTES_PER_WORD);
      while (end < bytes.length && (bytes[end] & 0xC0) == 0x80) {
        end--;
      }
      String word = Base64.getEncoder().encodeToString(Arrays.copyOfRange(bytes, start, end));
      words.add("=?UTF-8?B?" + word + "?=");
    }
    return words.toString();
  }
}
