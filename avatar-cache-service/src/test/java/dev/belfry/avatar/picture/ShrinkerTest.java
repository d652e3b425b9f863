package dev.belfry.avatar.picture;

import static dev.belfry.avatar.Pictures.quarters;
import static dev.belfry.avatar.Pictures.quartersOf;
import static dev.belfry.avatar.Pictures.write;
import static java.awt.image.BufferedImage.TYPE_INT_ARGB;
import static java.awt.image.BufferedImage.TYPE_INT_RGB;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.Pictures;
import dev.belfry.avatar.Unavailable;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import javax.imageio.ImageTypeSpecifier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ShrinkerTest {
  private static final String OPAQUE = "red green blue yellow";
  private static final String WITH_ALPHA = "red green blue clear";
  private static final Shrinker SHRINKER = new Shrinker(256, 50_000_000);

  static Stream<Arguments> formats() {
    BufferedImage wide = quarters(1600, 1100, TYPE_INT_RGB);
    return Stream.of(
        argumentSet("JPEG", write(wide, "jpeg"), OPAQUE),
        argumentSet("progressive JPEG", Pictures.progressive(wide, "jpeg"), OPAQUE),
        argumentSet("CMYK JPEG", Pictures.cmyk(1100), "cyan magenta black yellow"),
        argumentSet(
            "JPEG with broken EXIF",
            Pictures.withSegment(write(wide, "jpeg"), 0xE1, "4578696600004d4d002affffff"),
            OPAQUE),
        argumentSet(
            "JPEG with a colour profile", Pictures.withProfile(write(wide, "jpeg")), OPAQUE),
        argumentSet("tall PNG", write(quarters(300, 900, TYPE_INT_RGB), "png"), OPAQUE),
        argumentSet("tiny PNG", write(quarters(8, 8, TYPE_INT_RGB), "png"), OPAQUE),
        argumentSet("interlaced PNG", Pictures.progressive(wide, "png"), OPAQUE),
        argumentSet("PNG with alpha", write(quarters(500, 400, TYPE_INT_ARGB), "png"), WITH_ALPHA),
        argumentSet(
            "GIF with transparency", write(quarters(300, 300, TYPE_INT_ARGB), "gif"), WITH_ALPHA),
        argumentSet(
            "interlaced GIF",
            Pictures.progressive(quarters(1200, 1100, BufferedImage.TYPE_BYTE_INDEXED), "gif"),
            OPAQUE),
        argumentSet("lossy WebP", Pictures.webp("lossy"), OPAQUE),
        argumentSet("lossless WebP", Pictures.webp("lossless"), OPAQUE),
        argumentSet("WebP with alpha", Pictures.webp("lossy-alpha"), WITH_ALPHA),
        argumentSet("animated WebP", Pictures.webp("animated"), OPAQUE));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void makesASmallSquareOf(byte[] file, String colours) {
    Picture picture = shrink(file);

    BufferedImage image = Pictures.read(picture.bytes());
    assertThat(List.of(image.getWidth(), image.getHeight())).containsOnly(256);
    assertThat(quartersOf(picture.bytes())).isEqualTo(colours);
    assertThat(picture.mediaType())
        .isEqualTo(colours.equals(WITH_ALPHA) ? "image/png" : "image/jpeg");
    assertThat(picture.bytes()).hasSizeLessThan(20_000);
  }

  @ParameterizedTest
  @CsvSource({
    "1, red green blue yellow", "2, green red yellow blue", "3, yellow blue green red",
        "4, blue yellow red green",
    "5, red blue green yellow", "6, blue red yellow green", "7, yellow green blue red",
        "8, green yellow red blue",
    "9, red green blue yellow"
  })
  void turnsAPhotoUprightAndDropsItsMetadata(int orientation, String colours) {
    byte[] photo = Pictures.oriented(write(quarters(400, 300, TYPE_INT_RGB), "jpeg"), orientation);
    byte[] commented =
        Pictures.withSegment(photo, 0xFE, HexFormat.of().formatHex("at home".getBytes(UTF_8)));

    byte[] served = shrink(commented).bytes();

    assertThat(quartersOf(served)).isEqualTo(colours);
    assertThat(new String(served, ISO_8859_1)).doesNotContain("Exif", "at home", "ICC_PROFILE");
  }

  @Test
  void cropsToTheMiddleWithoutSqueezing() {
    BufferedImage banner = new BufferedImage(900, 300, TYPE_INT_RGB);
    Graphics2D canvas = banner.createGraphics();
    canvas.drawImage(quarters(300, 300, TYPE_INT_RGB), 300, 0, null);

    assertThat(quartersOf(shrink(write(banner, "png")).bytes())).isEqualTo(OPAQUE);
  }

  @Test
  void keepsTheShadeOfGreyWithAlpha() {
    BufferedImage grey =
        ImageTypeSpecifier.createGrayscale(8, DataBuffer.TYPE_BYTE, false, false)
            .createBufferedImage(1, 1);
    grey.getRaster().setPixel(0, 0, new int[] {100, 255});

    Color served = new Color(Pictures.read(shrink(write(grey, "png")).bytes()).getRGB(128, 128));

    assertThat(served.getRed()).isBetween(97, 103);
  }

  @Test
  void aPhotoCutToACircleBecomesASmallJpegOnWhite() {
    Picture picture = shrink(write(Pictures.grain(400, TYPE_INT_ARGB), "png"));

    assertThat(picture.mediaType()).isEqualTo("image/jpeg");
    assertThat(picture.bytes()).hasSizeLessThan(20_000);
    assertThat(new Color(Pictures.read(picture.bytes()).getRGB(2, 2)).getBlue()).isGreaterThan(245);
  }

  static Stream<Arguments> refusals() {
    byte[] understated = Pictures.webp("lossy-alpha-9mp");
    // The container's canvas becomes 1 by 1, and the frame stays as it is.
    ByteBuffer.wrap(understated)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(24, 0)
        .putShort(28, (short) 0);
    return Stream.of(
        argumentSet("nothing", new byte[0], FetchFailure.NOT_A_PICTURE),
        argumentSet("a page", "<html>Sign in</html>".getBytes(UTF_8), FetchFailure.NOT_A_PICTURE),
        argumentSet(
            "another format",
            write(quarters(8, 8, TYPE_INT_RGB), "bmp"),
            FetchFailure.NOT_A_PICTURE),
        argumentSet("a cut PNG", Pictures.pngClaiming(100, 100), FetchFailure.NOT_A_PICTURE),
        argumentSet(
            "one row too many", Pictures.pngClaiming(2000, 2001), FetchFailure.TOO_MANY_PIXELS),
        argumentSet(
            "an area past an int",
            Pictures.pngClaiming(65_536, 65_536),
            FetchFailure.TOO_MANY_PIXELS),
        argumentSet(
            "one endless row", Pictures.pngClaiming(3_000_000, 1), FetchFailure.TOO_MANY_PIXELS),
        argumentSet("a WebP that understates its size", understated, FetchFailure.TOO_MANY_PIXELS));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void refuses(byte[] file, FetchFailure failure) {
    try (Shrinker strict = new Shrinker(256, 4_000_000)) {
      assertThatThrownBy(() -> strict.shrink(() -> file).join())
          .hasRootCauseMessage(failure.explanation());
    }
  }

  @Test
  void knowsWhatAProgressiveJpegTakesOffTheHeap() {
    BufferedImage image = quarters(400, 300, TYPE_INT_RGB);

    assertThat(JpegSegments.of(Pictures.progressive(image, "jpeg")).bufferedBytes())
        .isEqualTo(400 * 300 * 3);
    assertThat(JpegSegments.of(write(image, "jpeg")).bufferedBytes()).isZero();
  }

  @Test
  void aDamagedFileGivesAPictureOrARefusal() {
    BufferedImage image = quarters(64, 64, TYPE_INT_RGB);
    Random random = new Random(7);
    try (Shrinker quick = new Shrinker(16, 300_000)) {
      for (byte[] whole :
          List.of(
              write(image, "jpeg"),
              write(image, "png"),
              write(image, "gif"),
              Pictures.webp("lossless"))) {
        for (int round = 0; round < 15; round++) {
          byte[] damaged = Arrays.copyOf(whole, whole.length - random.nextInt(20));
          damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
          try {
            assertThat(Pictures.read(quick.shrink(() -> damaged).join().bytes()).getWidth())
                .isEqualTo(16);
          } catch (CompletionException refused) {
            assertThat(refused).hasCauseInstanceOf(Unavailable.class);
          }
        }
      }
    }
  }

  private static Picture shrink(byte[] file) {
    return SHRINKER.shrink(() -> file).join();
  }
}
