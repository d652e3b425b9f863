package dev.belfry.dispatch.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.settings.BadSetting;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the files that settings name. Every failure is a {@link BadSetting} with that name. */
public final class KeyFiles {
  private static final int MOST_BYTES = 1 << 20;

  private KeyFiles() {}

  public static byte[] read(String setting, Path file) {
    try (InputStream content = Files.newInputStream(file)) {
      return content.readNBytes(MOST_BYTES);
    } catch (IOException e) {
      throw new BadSetting(
          setting, "names " + file + ", which cannot be read: " + e.getClass().getSimpleName());
    }
  }

  /** A text file, however an editor or a shell saved it. */
  public static String text(String setting, Path file) {
    byte[] bytes = read(setting, file);
    boolean wide = bytes.length > 1 && (bytes[0] == (byte) 0xFF || bytes[0] == (byte) 0xFE);
    return new String(bytes, wide ? StandardCharsets.UTF_16 : UTF_8).replace("\uFEFF", "").strip();
  }

  /** The certificates of a {@code ca-file}. */
  public static List<X509Certificate> authorities(String setting, Path file) {
    try {
      InputStream pem = new ByteArrayInputStream(text(setting, file).getBytes(UTF_8));
      List<X509Certificate> certificates =
          CertificateFactory.getInstance("X.509").generateCertificates(pem).stream()
              .map(X509Certificate.class::cast)
              .toList();
      if (certificates.isEmpty()) {
        throw new CertificateException();
      }
      return certificates;
    } catch (CertificateException e) {
      throw new BadSetting(setting, "names " + file + ", which holds no PEM certificate");
    }
  }

  /** Those of {@code files} that are set, for {@link Credential#files}. */
  public static List<Path> present(@Nullable Path... files) {
    return Arrays.stream(files).filter(Objects::nonNull).toList();
  }
}
