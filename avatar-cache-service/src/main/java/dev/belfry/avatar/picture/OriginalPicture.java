package dev.belfry.avatar.picture;

import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.Unavailable;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import net.coobird.thumbnailator.util.exif.Orientation;

/** A file whose headers have been read and found within the limits. No pixel is decoded yet. */
final class OriginalPicture {
  /** Decoders hold whole rows. */
  private static final int LONGEST_SIDE = 30_000;

  /** Such a WebP takes up to nine bytes of heap for each pixel. */
  private static final long MOST_PIXELS_DECODED_WHOLE = 9_000_000;

  /** Enough for a progressive JPEG of 50 million pixels with the usual colour subsampling. */
  private static final long MOST_BYTES_BUFFERED = 150_000_000;

  private final byte[] file;
  private final ImageFormat format;
  private final int width;
  private final int height;
  private final long pixels;
  private final Orientation orientation;

  OriginalPicture(byte[] file, long maxPixels) throws IOException {
    this.file = file;
    this.format = ImageFormat.of(file);
    ImageReader reader = format.open(file);
    try {
      this.width = reader.getWidth(0);
      this.height = reader.getHeight(0);
    } finally {
      reader.dispose();
    }
    WebpFrame webp = format == ImageFormat.WEBP ? WebpFrame.of(file) : new WebpFrame(0, false);
    JpegSegments jpeg =
        format == ImageFormat.JPEG
            ? JpegSegments.of(file)
            : new JpegSegments(Orientation.TOP_LEFT, 0);
    this.pixels = Math.max((long) width * height, webp.pixels());
    this.orientation = jpeg.orientation();
    if (pixels > maxPixels
        || Math.max(width, height) > LONGEST_SIDE
        || (webp.decodedWhole() && pixels > MOST_PIXELS_DECODED_WHOLE)
        || jpeg.bufferedBytes() > MOST_BYTES_BUFFERED) {
      throw new Unavailable(FetchFailure.TOO_MANY_PIXELS);
    }
  }

  long pixels() {
    return pixels;
  }

  Orientation orientation() {
    return orientation;
  }

  /**
   * The middle square of the first frame. Rows and columns are skipped while decoding, so memory
   * follows {@code longestSide} and not the file.
   */
  BufferedImage middleSquare(int longestSide, Duration patience) throws IOException {
    double shorterSide = Math.min(width, height);
    // The second term bounds a panorama, most of which is cropped away.
    int step = (int) Math.ceil(Math.max(shorterSide, Math.sqrt((double) pixels) / 2) / longestSide);
    BufferedImage image = decode(step, patience);
    int side = Math.min(image.getWidth(), image.getHeight());
    return inColour(
        image.getSubimage(
            (image.getWidth() - side) / 2, (image.getHeight() - side) / 2, side, side));
  }

  private BufferedImage decode(int step, Duration patience) throws IOException {
    ImageReader reader = format.open(file);
    CompletableFuture<Void> watch = new CompletableFuture<>();
    CompletableFuture<Void> aborted =
        watch
            .completeOnTimeout(null, patience.toMillis(), TimeUnit.MILLISECONDS)
            .thenRun(reader::abort);
    try {
      ImageReadParam sparse = reader.getDefaultReadParam();
      sparse.setSourceSubsampling(step, step, 0, 0);
      BufferedImage image = reader.read(0, sparse);
      if (watch.isDone()) {
        throw new Unavailable(FetchFailure.TIMEOUT);
      }
      return image;
    } finally {
      if (!watch.cancel(false)) {
        aborted.join();
      }
      reader.dispose();
    }
  }

  /** Java takes grey with alpha for linear light, and would draw it far too pale. */
  private static BufferedImage inColour(BufferedImage image) {
    Raster raster = image.getRaster();
    if (image.getColorModel().getColorSpace().getType() != ColorSpace.TYPE_GRAY
        || raster.getNumBands() != 2) {
      return image;
    }
    int most = (1 << image.getColorModel().getComponentSize(0)) - 1;
    BufferedImage colour =
        new BufferedImage(image.getWidth(), image.getHeight(), BufferedImage.TYPE_INT_ARGB);
    for (int y = 0; y < image.getHeight(); y++) {
      for (int x = 0; x < image.getWidth(); x++) {
        int grey = raster.getSample(x, y, 0) * 255 / most;
        int alpha = raster.getSample(x, y, 1) * 255 / most;
        colour.setRGB(x, y, (alpha << 24) | (grey * 0x010101));
      }
    }
    return colour;
  }
}
