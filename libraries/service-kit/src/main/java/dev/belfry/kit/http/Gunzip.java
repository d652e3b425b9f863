package dev.belfry.kit.http;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Reads gzip of any origin. The JDK's stream calls itself for each member that holds nothing. */
public final class Gunzip extends GZIPInputStream {
  private static final int MOST_EMPTY_MEMBERS = 100;

  /** A gzip within a gzip can consume without end what the outer one makes, and yield nothing. */
  private static final long MOST_BYTES = 1L << 31;

  private int depth;
  private long size;

  public Gunzip(InputStream compressed) throws IOException {
    super(compressed);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      if (++depth > MOST_EMPTY_MEMBERS) {
        throw new ZipException("the gzip has a long run of empty members");
      }
      int count = super.read(into, offset, length);
      size += depth == 1 ? Math.max(0, count) : 0;
      if (size > MOST_BYTES) {
        throw new ZipException("it is larger than the limit of 2 GB");
      }
      return count;
    } finally {
      depth--;
    }
  }
}
