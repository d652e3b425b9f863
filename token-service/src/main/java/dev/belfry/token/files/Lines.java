package dev.belfry.token.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A file's lines, in bounded memory whatever it holds. They may end in LF, CRLF or CR. */
public final class Lines {
  public static final int LONGEST = 64 * 1024;

  /** Counted after gunzip. It also keeps line numbers within an int. */
  private static final long LARGEST_FILE = 2_000_000_000L;

  private final Decoding decoding;
  private final char[] buffer = new char[32 * 1024];
  private final StringBuilder text = new StringBuilder();
  private final Deque<Line> unread = new ArrayDeque<>();
  private int position;
  private int filled;
  private long size;
  private int number;

  /** Opens a file. Its own byte-order mark overrules {@code encoding}. */
  public Lines(InputStream file, @Nullable Charset encoding) throws IOException {
    this.decoding = new Decoding(file, encoding);
  }

  /** Absent at the end of the file. */
  public @Nullable Line next() throws IOException {
    if (!unread.isEmpty()) {
      return unread.pop();
    }
    if (!fill()) {
      return null;
    }
    text.setLength(0);
    boolean ended = false;
    while (!ended && fill()) {
      int start = position;
      while (position < filled && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      if (text.length() <= LONGEST) {
        text.append(buffer, start, position - start);
      }
      ended = position < filled;
    }
    if (ended && buffer[position++] == '\r' && fill() && buffer[position] == '\n') {
      position++;
    }
    number++;
    return text.length() > LONGEST
        ? new Line(number, text.substring(0, 100), "is longer than " + LONGEST / 1024 + " KiB")
        : decoding.line(number, text.toString());
  }

  public @Nullable Line nextFilled() throws IOException {
    Line line = next();
    while (line != null && line.blank()) {
      line = next();
    }
    return line;
  }

  /** Makes these the next lines again. */
  public void unread(List<Line> lines) {
    for (int at = lines.size() - 1; at >= 0; at--) {
      unread.push(lines.get(at));
    }
  }

  /** About how many characters have been read. */
  public long size() {
    return size;
  }

  /** The encoding, as far as the lines so far show it. */
  public String encoding() {
    return decoding.name();
  }

  /** The first line that was taken for Windows-1252 without anybody saying so. */
  public OptionalInt encodingAssumedAt() {
    return decoding.assumedAt() == 0 ? OptionalInt.empty() : OptionalInt.of(decoding.assumedAt());
  }

  private boolean fill() throws IOException {
    if (position == filled) {
      position = 0;
      filled = Math.max(0, decoding.reader().read(buffer));
      size += filled;
      if (size > LARGEST_FILE) {
        throw new IOException("it is larger than the limit of 2 GB");
      }
    }
    return position < filled;
  }
}
