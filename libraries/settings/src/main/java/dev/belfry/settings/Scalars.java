package dev.belfry.settings;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.WireName;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one setting's text as its type. */
final class Scalars {
  private static final Pattern AMOUNT = Pattern.compile("([0-9]{1,10}) ?([a-z]*)");
  private static final Map<String, Long> MILLISECONDS =
      Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
  private static final Map<String, Long> BYTES =
      Map.of("", 1L, "k", 1L << 10, "m", 1L << 20, "g", 1L << 30);

  private final Path folder;

  Scalars(Path folder) {
    this.folder = folder;
  }

  Object read(Class<?> type, String written, String name, long least) {
    String text = written.strip();
    if (type == String.class) {
      return written;
    } else if (type == Secret.class) {
      return secret(text, name);
    } else if (type == boolean.class || type == Boolean.class) {
      return flag(text, name);
    } else if (type == int.class || type == Integer.class) {
      return wholeNumber(text, name, least);
    } else if (type == double.class || type == Double.class) {
      return decimal(text, name);
    } else if (type == Duration.class) {
      return duration(text, name, least);
    } else if (type == ByteSize.class) {
      String bare = text.toLowerCase(Locale.ROOT).replaceFirst("i?b?$", "");
      return new ByteSize(amount(bare, BYTES, name, "a size such as 512K, 256M or 1G"));
    } else if (type == URI.class) {
      return url(text, name);
    } else if (type == Path.class) {
      return path(text, name);
    } else if (type == ZoneId.class) {
      return zone(text, name);
    }
    return constant(type, text, name);
  }

  private static Secret secret(String text, String name) {
    if (text.isEmpty()) {
      throw new BadSetting(name, "must not be blank");
    }
    return new Secret(text);
  }

  private static boolean flag(String text, String name) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw new BadSetting(name, "must be true or false");
    };
  }

  private static int wholeNumber(String text, String name, long least) {
    if (!text.matches("[0-9]{1,9}") || Integer.parseInt(text) < least) {
      throw new BadSetting(name, "must be a whole number of at least " + least);
    }
    return Integer.parseInt(text);
  }

  private static double decimal(String text, String name) {
    if (!text.matches("[0-9]{1,9}(\\.[0-9]+)?")) {
      throw new BadSetting(name, "must be a number such as 0.25");
    }
    return Double.parseDouble(text);
  }

  private static Duration duration(String text, String name, long leastMillis) {
    long millis =
        amount(
            text.equals("0") ? "0s" : text.toLowerCase(Locale.ROOT),
            MILLISECONDS,
            name,
            "a duration such as 500ms, 10s, 15m, 1h or 7d");
    if (millis < leastMillis) {
      throw new BadSetting(name, "must be at least " + leastMillis + "ms");
    }
    return Duration.ofMillis(millis);
  }

  private static long amount(String text, Map<String, Long> units, String name, String expected) {
    Matcher amount = AMOUNT.matcher(text);
    Long unit = amount.matches() ? units.get(amount.group(2)) : null;
    if (unit == null || Long.parseLong(amount.group(1)) > Long.MAX_VALUE / unit) {
      throw new BadSetting(name, "must be " + expected);
    }
    return Long.parseLong(amount.group(1)) * unit;
  }

  private static URI url(String text, String name) {
    try {
      URI url = new URI(text);
      if (url.getHost() == null || !text.matches("https?://.*")) {
        throw new BadSetting(name, "must be an http or https URL");
      }
      return url;
    } catch (URISyntaxException e) {
      throw new BadSetting(name, "must be an http or https URL: " + e.getReason());
    }
  }

  private Path path(String text, String name) {
    try {
      return folder.resolve(text).normalize();
    } catch (InvalidPathException e) {
      throw new BadSetting(name, "must be a file's path: " + e.getReason());
    }
  }

  private static ZoneId zone(String text, String name) {
    try {
      return ZoneId.of(text);
    } catch (DateTimeException e) {
      throw new BadSetting(name, "must be an IANA time zone, such as Europe/Berlin");
    }
  }

  private static Object constant(Class<?> type, String text, String name) {
    StringJoiner choices = new StringJoiner(", ");
    for (Object constant : requireNonNull(type.getEnumConstants(), type + " is no setting type")) {
      String wire = ((WireName) constant).wire();
      if (wire.equalsIgnoreCase(text.replace('_', '-'))) {
        return constant;
      }
      choices.add(wire);
    }
    throw new BadSetting(name, "must be one of " + choices);
  }
}
