package dev.belfry.avatar;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * Makes test pictures. Most have four quarters: red and green above, blue and yellow (or nothing,
 * with alpha) below. The WebP resources are the same drawing, encoded by cwebp.
 */
public final class Pictures {
  public static final Color RED = new Color(220, 40, 40);
  public static final Color GREEN = new Color(40, 180, 60);
  public static final Color BLUE = new Color(40, 60, 220);
  public static final Color YELLOW = new Color(240, 220, 40);

  private Pictures() {}

  public static BufferedImage quarters(int width, int height, int type) {
    BufferedImage image = new BufferedImage(width, height, type);
    Graphics2D canvas = image.createGraphics();
    List<Color> colours = List.of(RED, GREEN, BLUE, YELLOW);
    for (int quarter = 0; quarter < (image.getColorModel().hasAlpha() ? 3 : 4); quarter++) {
      canvas.setColor(colours.get(quarter));
      canvas.fillRect(quarter % 2 * width / 2, quarter / 2 * height / 2, width / 2, height / 2);
    }
    canvas.dispose();
    return image;
  }

  /** A small JPEG of one colour. */
  public static byte[] plain(Color colour) {
    BufferedImage image = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB);
    image.setRGB(0, 0, colour.getRGB());
    return write(image, "jpeg");
  }

  /** Grain, which compresses as badly as a photo. With alpha, it is cut to a circle. */
  public static BufferedImage grain(int side, int type) {
    BufferedImage image = new BufferedImage(side, side, type);
    Random random = new Random(1);
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        int alpha = Math.hypot(x - side / 2.0, y - side / 2.0) < side / 2.0 ? 0xFF000000 : 0;
        image.setRGB(x, y, alpha | (0x806040 + (random.nextInt() & 0x3F3F3F)));
      }
    }
    return image;
  }

  public static byte[] write(BufferedImage image, String format) {
    return write(new IIOImage(image, null, null), format, false);
  }

  /** Progressive for JPEG, and interlaced for PNG and GIF. */
  public static byte[] progressive(BufferedImage image, String format) {
    return write(new IIOImage(image, null, null), format, true);
  }

  /**
   * Cyan, magenta, black and yellow quarters, with inverted inks and the marker, as Adobe writes.
   */
  public static byte[] cmyk(int side) {
    WritableRaster inks = Raster.createInterleavedRaster(DataBuffer.TYPE_BYTE, side, side, 4, null);
    int[][] quarters = {
      {0, 255, 255, 255}, {255, 0, 255, 255}, {255, 255, 255, 0}, {255, 255, 0, 255}
    };
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        inks.setPixel(x, y, quarters[2 * y / side * 2 + 2 * x / side]);
      }
    }
    return withSegment(
        write(new IIOImage(inks, null, null), "jpeg", false),
        0xEE,
        "41646f6265" + "0064" + "00000000" + "00");
  }

  /** Adds EXIF data that holds an orientation. */
  public static byte[] oriented(byte[] jpeg, int orientation) {
    return withSegment(
        jpeg,
        0xE1,
        "457869660000"
            + "4d4d002a00000008"
            + "0001"
            + "0112000300000001"
            + "%04x0000".formatted(orientation)
            + "00000000");
  }

  /** Adds a profile other than sRGB, as phones' cameras do. */
  public static byte[] withProfile(byte[] jpeg) {
    byte[] profile = ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();
    return withSegment(
        jpeg, 0xE2, "4943435f50524f46494c4500" + "0101" + HexFormat.of().formatHex(profile));
  }

  public static byte[] withSegment(byte[] jpeg, int marker, String hex) {
    byte[] data = HexFormat.of().parseHex(hex);
    return ByteBuffer.allocate(jpeg.length + 4 + data.length)
        .put(jpeg, 0, 2)
        .put((byte) 0xFF)
        .put((byte) marker)
        .putShort((short) (data.length + 2))
        .put(data)
        .put(jpeg, 2, jpeg.length - 2)
        .array();
  }

  /** A PNG whose header claims a size that its data does not have. */
  public static byte[] pngClaiming(int width, int height) {
    ByteBuffer png = ByteBuffer.wrap(write(quarters(8, 8, BufferedImage.TYPE_INT_RGB), "png"));
    png.putInt(16, width).putInt(20, height);
    CRC32 check = new CRC32();
    check.update(png.array(), 12, 17);
    return png.putInt(29, (int) check.getValue()).array();
  }

  public static byte[] webp(String name) {
    try (InputStream file = Pictures.class.getResourceAsStream("/webp/" + name + ".webp")) {
      return file.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static BufferedImage read(byte[] file) {
    try {
      return ImageIO.read(new ByteArrayInputStream(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Names each quarter's colour, in reading order. */
  public static String quartersOf(byte[] file) {
    BufferedImage image = read(file);
    int side = image.getWidth();
    return IntStream.range(0, 4)
        .mapToObj(
            at ->
                name(
                    new Color(
                        image.getRGB(side / 4 + at % 2 * side / 2, side / 4 + at / 2 * side / 2),
                        true)))
        .collect(Collectors.joining(" "));
  }

  private static String name(Color seen) {
    Map<String, Color> known =
        Map.of(
            "red",
            RED,
            "green",
            GREEN,
            "blue",
            BLUE,
            "yellow",
            YELLOW,
            "cyan",
            new Color(0, 200, 240),
            "magenta",
            new Color(240, 0, 190),
            "black",
            Color.BLACK,
            "white",
            Color.WHITE);
    return seen.getAlpha() == 0
        ? "clear"
        : Collections.min(
            known.keySet(), Comparator.comparingDouble(name -> distance(known.get(name), seen)));
  }

  private static double distance(Color one, Color other) {
    return Math.hypot(
        Math.hypot(one.getRed() - other.getRed(), one.getGreen() - other.getGreen()),
        one.getBlue() - other.getBlue());
  }

  private static byte[] write(IIOImage image, String format, boolean progressive) {
    ImageWriter writer = null;
    // The JDK's own writer comes last, and takes a bare raster.
    for (var writers = ImageIO.getImageWritersByFormatName(format); writers.hasNext(); ) {
      writer = writers.next();
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream output = new MemoryCacheImageOutputStream(bytes)) {
      ImageWriteParam how = writer.getDefaultWriteParam();
      if (how.canWriteProgressive()) {
        how.setProgressiveMode(
            progressive ? ImageWriteParam.MODE_DEFAULT : ImageWriteParam.MODE_DISABLED);
      }
      writer.setOutput(output);
      writer.write(null, image, how);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
