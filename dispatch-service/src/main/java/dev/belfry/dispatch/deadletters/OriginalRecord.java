package dev.belfry.dispatch.deadletters;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A record's bytes in any Unicode encoding, with the edits made to them. Places count code units,
 * and whatever is not edited stays byte for byte, valid or not.
 */
final class OriginalRecord {
  private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
  private static final Charset UTF_32LE = Charset.forName("UTF-32LE");

  private final byte[] bytes;
  private final Charset charset;
  private final int width;
  private final String units;
  private final BitSet dropped = new BitSet();
  private final NavigableMap<Integer, String> inserted = new TreeMap<>();

  OriginalRecord(byte[] bytes) {
    this.bytes = bytes;
    this.charset = charsetOf(bytes);
    this.width = "a".getBytes(charset).length;
    this.units = asciiOf(bytes, width, charset.equals(UTF_16BE) || charset.equals(UTF_32BE));
  }

  /** A character for each code unit: itself if it is ASCII, and otherwise a stand-in. */
  String units() {
    return units;
  }

  /** All of it but a byte-order mark. */
  Span whole() {
    byte[] mark = "\uFEFF".getBytes(charset);
    boolean marked = Arrays.equals(mark, Arrays.copyOf(bytes, mark.length));
    return Span.unnamed(this, marked ? mark.length / width : 0, units.length());
  }

  String text(int start, int end) {
    String text = new String(bytes, start * width, (end - start) * width, charset);
    // The usual reason for a record not to be UTF-8 is that it is Latin-1.
    return width == 1 && !Arrays.equals(text.getBytes(UTF_8), Arrays.copyOfRange(bytes, start, end))
        ? new String(bytes, start, end - start, ISO_8859_1)
        : text;
  }

  void drop(int from, int until) {
    dropped.set(from, until);
    inserted.subMap(from, until).clear();
  }

  void insert(int at, String text) {
    inserted.merge(at, text, String::concat);
  }

  void replace(Span value, String text) {
    drop(value.start(), value.end());
    insert(value.start(), text);
  }

  boolean isEdited() {
    return !dropped.isEmpty();
  }

  byte[] edited() {
    ByteArrayOutputStream rest = edited(0, units.length());
    rest.write(bytes, units.length() * width, bytes.length % width);
    return rest.toByteArray();
  }

  String editedText(int start, int end) {
    return edited(start, end).toString(charset);
  }

  private ByteArrayOutputStream edited(int start, int end) {
    ByteArrayOutputStream rest = new ByteArrayOutputStream();
    int at = start;
    for (Map.Entry<Integer, String> insertion : inserted.subMap(start, end).entrySet()) {
      copy(at, insertion.getKey(), rest);
      rest.writeBytes(insertion.getValue().getBytes(charset));
      at = insertion.getKey();
    }
    copy(at, end, rest);
    return rest;
  }

  private void copy(int start, int end, ByteArrayOutputStream rest) {
    for (int at = start; at < end; at++) {
      if (!dropped.get(at)) {
        rest.write(bytes, at * width, width);
      }
    }
  }

  /** JSON begins with a mark or with ASCII, so the zeros among its first bytes tell (RFC 4627). */
  private static Charset charsetOf(byte[] bytes) {
    int first = bytes.length < Integer.BYTES ? 0 : ByteBuffer.wrap(bytes).getInt();
    if (beginsText(first)) {
      return UTF_32BE;
    }
    if (beginsText(Integer.reverseBytes(first))) {
      return UTF_32LE;
    }
    if (beginsText(first >>> 16)) {
      return UTF_16BE;
    }
    return beginsText(Integer.reverseBytes(first) & 0xFFFF) ? UTF_16LE : UTF_8;
  }

  private static boolean beginsText(int unit) {
    return unit == 0xFEFF || (unit >= '\t' && unit < 0x80);
  }

  private static String asciiOf(byte[] bytes, int width, boolean bigEndian) {
    byte[] ascii = new byte[bytes.length / width];
    for (int at = 0; at < ascii.length; at++) {
      int unit = 0;
      for (int place = 0; place < width; place++) {
        unit = (unit << 8) | (bytes[at * width + (bigEndian ? place : width - 1 - place)] & 0xFF);
      }
      ascii[at] = unit >= 0 && unit < 0x80 ? (byte) unit : (byte) '?';
    }
    return new String(ascii, ISO_8859_1);
  }
}
