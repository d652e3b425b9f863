package dev.belfry.avatar.picture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import net.coobird.thumbnailator.util.exif.ExifUtils;
import net.coobird.thumbnailator.util.exif.Orientation;
import org.jspecify.annotations.Nullable;

/**
 * What a JPEG's segments say that its reader does not.
 *
 * @param bufferedBytes the memory that the decoder takes, off the heap, to gather several scans
 */
record JpegSegments(Orientation orientation, long bufferedBytes) {
  private static final int MARKER = 0xFF;
  private static final int BASELINE = 0xC0;
  private static final int PROGRESSIVE = 0xC2;
  private static final int SCAN = 0xDA;
  private static final int APP1 = 0xE1;
  private static final String EXIF = "Exif\0\0";

  static JpegSegments of(byte[] file) {
    ByteBuffer bytes = ByteBuffer.wrap(file).position(2);
    Orientation orientation = null;
    ByteBuffer frame = null;
    boolean progressive = false;
    while (true) {
      int marker = nextMarker(bytes);
      int length = Math.max(0, Short.toUnsignedInt(bytes.getShort()) - 2);
      ByteBuffer segment = bytes.slice(bytes.position(), length);
      bytes.position(bytes.position() + length);
      if (marker == APP1 && orientation == null) {
        orientation = orientation(segment);
      } else if (marker >= BASELINE && marker <= PROGRESSIVE && frame == null) {
        frame = segment;
        progressive = marker == PROGRESSIVE;
      } else if (marker == SCAN && frame != null) {
        boolean severalScans = progressive || segment.get(0) < frame.get(5);
        return new JpegSegments(
            requireNonNullElse(orientation, Orientation.TOP_LEFT),
            severalScans ? coefficientBytes(frame) : 0);
      }
    }
  }

  /** Passes over padding and stray bytes, as decoders do. */
  private static int nextMarker(ByteBuffer bytes) {
    int before = 0;
    int current = Byte.toUnsignedInt(bytes.get());
    while (before != MARKER || current == MARKER || current == 0) {
      before = current;
      current = Byte.toUnsignedInt(bytes.get());
    }
    return current;
  }

  private static @Nullable Orientation orientation(ByteBuffer segment) {
    byte[] data = new byte[segment.remaining()];
    segment.get(data);
    if (!new String(data, ISO_8859_1).startsWith(EXIF)) {
      return null;
    }
    try {
      return ExifUtils.getOrientationFromExif(data);
    } catch (RuntimeException brokenExif) {
      // Editors often break EXIF data, and the picture is still good.
      return null;
    }
  }

  /** Two bytes for each sample, of which a subsampled component has fewer than there are pixels. */
  private static long coefficientBytes(ByteBuffer frame) {
    long pixels =
        (long) Short.toUnsignedInt(frame.getShort(1)) * Short.toUnsignedInt(frame.getShort(3));
    int all = 0;
    int densest = 1;
    for (int component = 0; component < frame.get(5); component++) {
      int sampling = frame.get(7 + 3 * component);
      int blocks = ((sampling >> 4) & 0xF) * (sampling & 0xF);
      all += blocks;
      densest = Math.max(densest, blocks);
    }
    return 2 * pixels * all / densest;
  }
}
