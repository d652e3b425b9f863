package dev.belfry.token.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.InvalidInput;
import dev.belfry.kit.http.Gunzip;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds a file's encoding without reading ahead. UTF-8 and Windows-1252 agree on ASCII, so a file
 * that declares nothing is read as bytes, and its first line with any other byte decides.
 */
final class Decoding {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  /** Western words hardly ever have such a run; Cyrillic, Greek and Asian code pages always do. */
  private static final Pattern OTHER_CODE_PAGE =
      Pattern.compile("[\\x80-\\xff]{3}|[\\x81\\x8d\\x8f\\x90\\x9d]");

  /** A letter in UTF-8, which as Windows-1252 is nonsense such as "Ã©". */
  private static final Pattern UTF_8_LETTER = Pattern.compile("[\\xc2-\\xdb][\\x80-\\xbf]");

  /** Stands for bytes that a declared encoding cannot read. It is no character in any text. */
  private static final String UNREADABLE = "\uffff";

  private final Reader reader;
  private final boolean readsBytes;
  private @Nullable Charset charset;
  private int assumedAt;

  Decoding(InputStream file, @Nullable Charset named) throws IOException {
    InputStream bytes = new BufferedInputStream(file);
    String start = start(bytes);
    if (start.startsWith("1f8b")) {
      bytes = new BufferedInputStream(new Gunzip(bytes));
      start = start(bytes);
    }
    if (start.equals("504b0304") || start.equals("d0cf11e0")) {
      throw new InvalidInput("", "holds a workbook or a zip archive; save the sheet as CSV");
    }
    charset = declared(start, named);
    readsBytes = charset == null || charset.equals(UTF_8);
    Charset read = readsBytes ? StandardCharsets.ISO_8859_1 : requireNonNull(charset);
    reader =
        new InputStreamReader(
            bytes,
            read.newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE)
                .replaceWith(UNREADABLE));
  }

  /** Its lines must go through {@link #line}. */
  Reader reader() {
    return reader;
  }

  String name() {
    return requireNonNullElse(charset, UTF_8).name();
  }

  /** The line that made it take the file for Windows-1252, or 0. */
  int assumedAt() {
    return assumedAt;
  }

  Line line(int number, String read) {
    if (!readsBytes) {
      return read.contains(UNREADABLE) ? invalid(number, read) : withoutMark(number, read);
    }
    if (isAscii(read)) {
      return new Line(number, read, null);
    }
    byte[] bytes = read.getBytes(StandardCharsets.ISO_8859_1);
    String unicode = new String(bytes, UTF_8);
    if (Arrays.equals(unicode.getBytes(UTF_8), bytes)) {
      if (assumedAt > 0) {
        return new Line(
            number, read, "is UTF-8, unlike line " + assumedAt + "; save the file in one encoding");
      }
      charset = UTF_8;
      return withoutMark(number, unicode);
    }
    if (UTF_8.equals(charset)) {
      return invalid(number, read);
    }
    if (OTHER_CODE_PAGE.matcher(read).find()) {
      return new Line(
          number, read, "is not UTF-8 and hardly Windows-1252; name the file's encoding");
    }
    if (UTF_8_LETTER.matcher(read).find()) {
      return new Line(number, read, "is only partly UTF-8; mend it, or name the file's encoding");
    }
    if (assumedAt == 0) {
      assumedAt = number;
      charset = WINDOWS_1252;
    }
    return new Line(number, new String(bytes, WINDOWS_1252), null);
  }

  private Line invalid(int number, String read) {
    return new Line(number, read, "is not valid " + name() + "; save the file in one encoding");
  }

  /** Files that were joined have a byte-order mark where each began. */
  private static Line withoutMark(int number, String text) {
    return new Line(number, text.startsWith("\ufeff") ? text.substring(1) : text, null);
  }

  private static @Nullable Charset declared(String start, @Nullable Charset named) {
    if (start.startsWith("efbbbf")) {
      return UTF_8;
    }
    if (start.matches("fffe0000|..000000")) {
      return Charset.forName("UTF-32LE");
    }
    if (start.matches("0000feff|000000..")) {
      return Charset.forName("UTF-32BE");
    }
    if (start.matches("fffe.*|..00..00")) {
      return StandardCharsets.UTF_16LE;
    }
    return start.matches("feff.*|00..00..") ? StandardCharsets.UTF_16BE : named;
  }

  /** The first four bytes in hex, left in the stream. */
  private static String start(InputStream bytes) throws IOException {
    bytes.mark(4);
    String start = HexFormat.of().formatHex(bytes.readNBytes(4));
    bytes.reset();
    return start;
  }

  private static boolean isAscii(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) > 0x7f) {
        return false;
      }
    }
    return true;
  }
}
