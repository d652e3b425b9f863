package dev.belfry.avatar.picture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.Unavailable;
import java.io.ByteArrayInputStream;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** The formats that are read. A file's first bytes decide, so no other decoder ever sees it. */
enum ImageFormat {
  JPEG,
  PNG,
  GIF,
  WEBP;

  static {
    System.setProperty("java.awt.headless", "true");
    ImageIO.scanForPlugins();
  }

  static ImageFormat of(byte[] file) {
    String start = new String(file, 0, Math.min(file.length, 12), ISO_8859_1);
    if (start.startsWith("\377\330\377")) {
      return JPEG;
    } else if (start.startsWith("\211PNG")) {
      return PNG;
    } else if (start.startsWith("GIF8")) {
      return GIF;
    } else if (start.startsWith("RIFF") && start.endsWith("WEBP")) {
      return WEBP;
    }
    throw new Unavailable(FetchFailure.NOT_A_PICTURE);
  }

  String readerName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** A reader that the caller must dispose of. */
  ImageReader open(byte[] file) {
    ImageReader reader = ImageIO.getImageReadersByFormatName(readerName()).next();
    reader.setInput(
        this == WEBP ? seeminglyLong(file) : new ByteArrayImageInputStream(file), false, true);
    return reader;
  }

  /**
   * The WebP reader refuses a file that is short for its pixels, as every flat drawing is. It goes
   * by the stream's length, and {@link OriginalPicture} already bounds what decoding costs.
   */
  private static ImageInputStream seeminglyLong(byte[] file) {
    return new MemoryCacheImageInputStream(new ByteArrayInputStream(file)) {
      @Override
      public long length() {
        return Math.max(file.length, 1 << 20);
      }
    };
  }
}
