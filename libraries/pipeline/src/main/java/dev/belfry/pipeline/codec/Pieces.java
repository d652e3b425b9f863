package dev.belfry.pipeline.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Splits a {@link Bundles bundle} by its text, so that a line that cannot be read spoils no other.
 */
public final class Pieces {
  private static final Set<String> SHARED = Set.of("message", "presentation", "attempt");

  private Pieces() {}

  /** A record that stands alone for each item. One that is no bundle is its own only piece. */
  public static List<byte[]> of(byte[] value) {
    if (!Bundles.isBundle(value)) {
      return List.of(value);
    }
    // One character for each byte, so that the parser's offsets apply.
    String text = new String(value, ISO_8859_1);
    String[] lines =
        text.substring(1, Math.max(1, text.length() - (text.endsWith("]") ? 1 : 0)))
            .split(",\n", -1);
    if (lines.length == 1 || lines.length > Bundles.MOST_ITEMS) {
      return List.of(value);
    }
    Map<String, String> shared = fields(lines[0]);
    shared.keySet().retainAll(SHARED);
    return Stream.of(lines).map(line -> completed(line, shared).getBytes(ISO_8859_1)).toList();
  }

  private static String completed(String line, Map<String, String> shared) {
    Map<String, String> own = fields(line);
    if (own.isEmpty()) {
      return line;
    }
    Map<String, String> all = new LinkedHashMap<>(shared);
    all.putAll(own);
    return "{" + String.join(",", all.values()) + "}";
  }

  /** The text of each field, with its name; nothing if the line is not a whole object. */
  private static Map<String, String> fields(String line) {
    Map<String, String> fields = new LinkedHashMap<>();
    try (JsonParser json = Skim.LENIENT.createParser(line)) {
      if (json.nextToken() == JsonToken.START_OBJECT) {
        for (JsonToken token = json.nextToken(); token == JsonToken.FIELD_NAME; ) {
          String name = json.currentName();
          int start = (int) json.currentTokenLocation().getCharOffset();
          json.nextToken();
          json.skipChildren();
          token = json.nextToken();
          int next = (int) json.currentTokenLocation().getCharOffset();
          int from = line.lastIndexOf('"', start);
          fields.put(
              name,
              line.substring(
                  from, line.lastIndexOf(token == JsonToken.FIELD_NAME ? ',' : '}', next)));
        }
      }
    } catch (IOException malformed) {
      fields.clear();
    }
    return fields;
  }
}
