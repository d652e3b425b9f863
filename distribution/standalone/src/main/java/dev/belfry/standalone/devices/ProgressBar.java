package dev.belfry.standalone.devices;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Locale;

/**
 * Shows how much of a stream has been read. On a terminal it redraws one line; in a log it adds a
 * line for each tenth.
 */
final class ProgressBar extends FilterInputStream {
  private static final int WIDTH = 30;
  private static final long STEP_WHEN_SIZE_UNKNOWN = 10_000_000;
  private static final double MEGABYTE = 1e6;

  private final long size;
  private final PrintStream out = System.err;

  /** Java cannot tell where standard error goes, so the belfry script says. */
  private final boolean terminal = Boolean.getBoolean("belfry.terminal");

  private long done;
  private long shownStep;

  /** A size of 0 means that it is not known. */
  ProgressBar(InputStream in, long size) {
    super(in);
    this.size = size;
  }

  @Override
  public int read() throws IOException {
    int next = in.read();
    advance(next < 0 ? 0 : 1);
    return next;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    advance(Math.max(0, count));
    return count;
  }

  @Override
  public synchronized void close() throws IOException {
    if (terminal && shownStep > 0) {
      out.println();
      shownStep = 0;
    }
    in.close();
  }

  private synchronized void advance(int count) {
    done += count;
    long step = size == 0 ? done / STEP_WHEN_SIZE_UNKNOWN : done * (terminal ? 100 : 10) / size;
    if (step > shownStep) {
      shownStep = step;
      out.print(terminal ? "\r" + line() : line() + "\n");
      out.flush();
    }
  }

  private String line() {
    if (size == 0) {
      return String.format(Locale.ROOT, "%.0f MB sent", done / MEGABYTE);
    }
    int percent = (int) Math.min(100, done * 100 / size);
    int filled = percent * WIDTH / 100;
    return String.format(
        Locale.ROOT,
        "[%s%s] %3d%% of %.1f MB",
        "#".repeat(filled),
        ".".repeat(WIDTH - filled),
        percent,
        size / MEGABYTE);
  }
}
