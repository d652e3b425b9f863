package dev.belfry.avatar.picture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A WebP's first frame as its own bitstream declares it, which the container may understate.
 *
 * @param decodedWhole whether it is lossless or has alpha, which the reader cannot shrink as it
 *     goes
 */
record WebpFrame(long pixels, boolean decodedWhole) {
  private static final int FIRST_CHUNK = 12;
  private static final int FRAME_HEADER = 16;
  private static final int SIDE = 0x3FFF;

  static WebpFrame of(byte[] file) {
    ByteBuffer bytes = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    boolean alpha = false;
    int chunk = FIRST_CHUNK;
    while (true) {
      int data = chunk + 8;
      long length = Integer.toUnsignedLong(bytes.getInt(chunk + 4));
      switch (new String(file, chunk, 4, ISO_8859_1)) {
        case "VP8 " -> {
          long width = bytes.getShort(data + 6) & SIDE;
          return new WebpFrame(width * (bytes.getShort(data + 8) & SIDE), alpha);
        }
        case "VP8L" -> {
          long sides = bytes.getInt(data + 1);
          return new WebpFrame(((sides & SIDE) + 1) * (((sides >> 14) & SIDE) + 1), true);
        }
        case "ALPH" -> alpha = true;
        case "ANMF" -> length = FRAME_HEADER;
        default -> {}
      }
      chunk = Math.toIntExact(data + length + (length & 1));
    }
  }
}
