package dev.belfry.testbed;

import static java.util.Objects.requireNonNull;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.SplittableRandom;
import javax.imageio.ImageIO;

/** Generated stand-ins for photos: shapes at several scales, under grain like a sensor's. */
public final class Photos {
  private Photos() {}

  public static byte[] jpeg(int width, int height) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    byte[] samples = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
    SplittableRandom random = new SplittableRandom(1);
    int[] across = waves(3 * width, 3, random);
    int[] down = waves(3 * height, 3, random);
    int[] slanting = waves(width + height, 1, random);
    int at = 0;
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        int light = 128 + slanting[x + y] + random.nextInt(-14, 15);
        for (int band = 0; band < 3; band++) {
          samples[at++] =
              (byte) Math.max(0, Math.min(255, light + across[3 * x + band] + down[3 * y + band]));
        }
      }
    }
    try {
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      ImageIO.write(image, "jpeg", file);
      return file.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static BufferedImage decode(byte[] file) {
    try {
      return requireNonNull(ImageIO.read(new ByteArrayInputStream(file)), "It is not a picture");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Interleaved curves, each a sum of waves that grow fainter as they grow shorter. */
  private static int[] waves(int length, int curves, SplittableRandom random) {
    int[] values = new int[length];
    for (int curve = 0; curve < curves; curve++) {
      for (int cycles = 1; cycles <= 128; cycles *= 2) {
        double phase = random.nextDouble(2 * Math.PI);
        for (int at = curve; at < length; at += curves) {
          values[at] +=
              (int) (24 / Math.sqrt(cycles) * Math.sin(phase + 7.0 * cycles * at / length));
        }
      }
    }
    return values;
  }
}
