package dev.belfry.simulator;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.GradientPaint;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.SplittableRandom;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Draws a face for a name, so that a demo has senders' pictures without another host. */
final class Portrait {
  private static final int SIDE = 1024;
  private static final int[] SKINS = {0xF6CFAE, 0xE5AC80, 0xC68655, 0x96603A};
  private static final int[] HAIRS = {0x2A1D17, 0x56341F, 0x9C4A22, 0x1D2233};

  static {
    System.setProperty("java.awt.headless", "true");
  }

  private Portrait() {}

  static byte[] of(String name) {
    BufferedImage image = new BufferedImage(SIDE, SIDE, BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D canvas = image.createGraphics();
    canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    canvas.scale(SIDE / 100.0, SIDE / 100.0);
    draw(canvas, new SplittableRandom(name.hashCode()));
    canvas.dispose();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (ImageOutputStream output = new MemoryCacheImageOutputStream(file)) {
      ImageIO.write(image, "jpeg", output);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file.toByteArray();
  }

  private static void draw(Graphics2D canvas, SplittableRandom looks) {
    float hue = looks.nextFloat();
    Color skin = new Color(SKINS[looks.nextInt(SKINS.length)]);
    Color hair = new Color(HAIRS[looks.nextInt(HAIRS.length)]);
    canvas.setPaint(
        new GradientPaint(
            0,
            0,
            Color.getHSBColor(hue, 0.3f, 1),
            100,
            100,
            Color.getHSBColor(hue + 0.1f, 0.55f, 0.95f)));
    canvas.fillRect(0, 0, 100, 100);
    canvas.setColor(hair);
    canvas.fillRoundRect(26, 15, 48, looks.nextBoolean() ? 64 : 40, 48, 48);
    canvas.setColor(Color.getHSBColor(hue + 0.5f, 0.6f, 0.55f));
    canvas.fillOval(14, 76, 72, 60);
    canvas.setColor(skin.darker());
    canvas.fillRoundRect(43, 60, 14, 23, 14, 12);
    canvas.setColor(skin);
    canvas.fillRoundRect(31, 24, 38, 46, 38, 40);
    canvas.setColor(hair);
    canvas.fillArc(29, 18, 42, 34, looks.nextInt(-12, 12), 180);
    canvas.fillOval(40, 44, 4, 5);
    canvas.fillOval(56, 44, 4, 5);
    canvas.setStroke(new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    canvas.drawArc(42, 50, 16, 11, 205, 130);
  }
}
