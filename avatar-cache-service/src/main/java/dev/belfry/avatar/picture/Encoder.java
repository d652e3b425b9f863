package dev.belfry.avatar.picture;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Writes a square as JPEG, or as PNG where its transparency matters. It writes pixels only. */
final class Encoder {
  private static final int SMALL = 20_000;
  private static final float USUAL_QUALITY = 0.85f;
  private static final float LOWER_QUALITY = 0.7f;

  /** For PNG, which loses nothing, the lowest quality is the strongest compression. */
  private static final float SMALLEST_PNG = 0f;

  private Encoder() {}

  static Picture encode(BufferedImage square) throws IOException {
    int side = square.getWidth();
    if (transparentWithin(square, side)) {
      byte[] png = write(square, ImageFormat.PNG, SMALLEST_PNG);
      // A photo cut to a circle is large as PNG, and phones show nothing outside that circle.
      if (png.length <= SMALL || transparentWithin(square, side / 2.0 - 3)) {
        return new Picture(png);
      }
    }
    BufferedImage opaque = onWhite(square);
    byte[] jpeg = write(opaque, ImageFormat.JPEG, USUAL_QUALITY);
    return new Picture(
        jpeg.length <= SMALL ? jpeg : write(opaque, ImageFormat.JPEG, LOWER_QUALITY));
  }

  private static boolean transparentWithin(BufferedImage square, double radius) {
    double middle = (square.getWidth() - 1) / 2.0;
    for (int y = 0; y < square.getHeight(); y++) {
      for (int x = 0; x < square.getWidth(); x++) {
        // Scaling can round an opaque pixel's alpha down a little.
        if (square.getRGB(x, y) >>> 24 < 250 && Math.hypot(x - middle, y - middle) < radius) {
          return true;
        }
      }
    }
    return false;
  }

  private static BufferedImage onWhite(BufferedImage square) {
    BufferedImage opaque =
        new BufferedImage(square.getWidth(), square.getHeight(), BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = opaque.createGraphics();
    canvas.drawImage(square, 0, 0, Color.WHITE, null);
    canvas.dispose();
    return opaque;
  }

  private static byte[] write(BufferedImage image, ImageFormat format, float quality)
      throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName(format.readerName()).next();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream output = new MemoryCacheImageOutputStream(bytes)) {
      ImageWriteParam how = writer.getDefaultWriteParam();
      how.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      how.setCompressionQuality(quality);
      writer.setOutput(output);
      writer.write(null, new IIOImage(image, null, null), how);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }
}
