package dev.belfry.kit.sql;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Rows in the binary format of PostgreSQL's {@code COPY}, the cheapest way to insert many. */
public final class CopyRows {
  /** The signature, no flags and no header extension. */
  private static final byte[] HEADER = "PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0".getBytes(ISO_8859_1);

  private static final int NULL = -1;
  private static final long EPOCH_MILLIS = Instant.parse("2000-01-01T00:00:00Z").toEpochMilli();

  private final ByteBuf bytes = Unpooled.buffer(64 << 10).writeBytes(HEADER);

  public CopyRows row(int fields) {
    bytes.writeShort(fields);
    return this;
  }

  public CopyRows text(@Nullable String text) {
    return bytes(text == null ? null : text.getBytes(UTF_8));
  }

  public CopyRows bytes(byte @Nullable [] value) {
    if (value == null) {
      bytes.writeInt(NULL);
    } else {
      bytes.writeInt(value.length).writeBytes(value);
    }
    return this;
  }

  public CopyRows integer(@Nullable Integer value) {
    if (value == null) {
      bytes.writeInt(NULL);
    } else {
      bytes.writeInt(Integer.BYTES).writeInt(value);
    }
    return this;
  }

  public CopyRows bigint(long value) {
    bytes.writeInt(Long.BYTES).writeLong(value);
    return this;
  }

  /** A {@code timestamptz}, to the millisecond. */
  public CopyRows time(Instant time) {
    return bigint((time.toEpochMilli() - EPOCH_MILLIS) * 1000);
  }

  InputStream end() {
    bytes.writeShort(-1);
    return new ByteArrayInputStream(bytes.array(), bytes.arrayOffset(), bytes.writerIndex());
  }
}
