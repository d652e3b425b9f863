package dev.belfry.kit.guard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.IDN;
import java.net.MalformedURLException;
import java.net.URL;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An http or https URL, taken apart once so that the host judged is the host connected to. It is
 * read as leniently as a browser would: spaces, other scripts and underscores in hosts all pass.
 *
 * @param host in lower-case ASCII; an IPv6 address keeps its brackets
 * @param target the path and query, fit for a request line
 */
public record WebAddress(boolean secure, String host, int port, String target) {
  private static final Pattern HOST = Pattern.compile("[\\w.-]{1,254}|\\[[0-9a-f:.]{2,45}\\]");
  private static final String UNSAFE = "\"<>\\^`{|}";

  /** Reads a URL, or throws {@link AddressRefused}. */
  public static WebAddress parse(String url) {
    return read(null, url.strip());
  }

  /** Where a redirect's {@code Location} leads from here. */
  public WebAddress resolve(String location) {
    String reference = location.strip();
    // java.net.URL would drop the path's last segment before a lone query.
    String path = reference.startsWith("?") ? target.split("\\?", -1)[0] : "";
    return read((secure ? "https://" : "http://") + host + ":" + port + target, path + reference);
  }

  /** Leaves out the target, which may hold a signature or a device's token. */
  @Override
  public String toString() {
    return host + ":" + port;
  }

  private static WebAddress read(@Nullable String base, String reference) {
    try {
      URL url = base == null ? new URL(reference) : new URL(new URL(base), reference);
      boolean secure = url.getProtocol().equals("https");
      if (!secure && !url.getProtocol().equals("http")) {
        throw notAUrl();
      }
      if (url.getUserInfo() != null) {
        throw new AddressRefused("must not hold a user name or password");
      }
      String host = IDN.toASCII(url.getHost()).toLowerCase(Locale.ROOT);
      int port = url.getPort() < 0 ? url.getDefaultPort() : url.getPort();
      if (!HOST.matcher(host).matches() || port < 1 || port > 65_535) {
        throw notAUrl();
      }
      String file = url.getFile();
      return new WebAddress(secure, host, port, escaped(file.startsWith("/") ? file : "/" + file));
    } catch (MalformedURLException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw notAUrl();
    }
  }

  private static String escaped(String target) {
    StringBuilder escaped = new StringBuilder();
    for (byte each : target.getBytes(UTF_8)) {
      if (each > ' ' && each < 0x7F && UNSAFE.indexOf(each) < 0) {
        escaped.append((char) each);
      } else {
        escaped.append('%').append(HexFormat.of().withUpperCase().toHexDigits(each));
      }
    }
    return escaped.toString();
  }

  private static AddressRefused notAUrl() {
    return new AddressRefused("must be an http or https URL");
  }
}
