package dev.belfry.pipeline.codec;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Texts;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Picks a few values out of JSON without decoding the rest, so that it can tell whose a record is
 * even if that is huge, malformed, or holds a number that cannot be read.
 */
public final class Skim {
  private static final int LONGEST_TOKEN = 1 << 20;

  static final JsonFactory LENIENT =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(100_000)
                  .maxNumberLength(LONGEST_TOKEN)
                  .maxNameLength(LONGEST_TOKEN)
                  .maxStringLength(LONGEST_TOKEN)
                  .build())
          .build();

  private final Set<String> wanted;
  private final Map<String, String> found = new HashMap<>();
  private boolean whole;

  private Skim(Set<String> wanted) {
    this.wanted = wanted;
  }

  /** Reads as far as the JSON allows. Paths are written as {@code /to/users/0}. */
  public static Skim of(byte @Nullable [] value, Set<String> paths) {
    Skim skim = new Skim(paths);
    if (value != null) {
      try (JsonParser json = LENIENT.createParser(value)) {
        if (json.nextToken() == JsonToken.START_OBJECT) {
          skim.read(json, "");
          skim.whole = true;
        }
      } catch (IOException malformed) {
        skim.whole = false;
      }
    }
    return skim;
  }

  /** Whether it is an object, and was read to its end. */
  public boolean whole() {
    return whole;
  }

  /** The string, whole number or flag at the path, as it is written. */
  public @Nullable String text(String path) {
    return found.get(path);
  }

  /** The value at the path, if it can be a name. */
  public @Nullable String name(String path, int longest) {
    String text = found.get(path);
    try {
      return text == null ? null : Texts.name(path, text, longest);
    } catch (InvalidInput unusable) {
      return null;
    }
  }

  private void read(JsonParser json, String path) throws IOException {
    boolean array = json.isExpectedStartArrayToken();
    int index = 0;
    for (JsonToken token = json.nextToken();
        token != null && !token.isStructEnd();
        token = json.nextToken()) {
      if (token == JsonToken.FIELD_NAME) {
        continue;
      }
      // A slash in a name must not pass for a step of a path.
      String at =
          path + "/" + (array ? Integer.toString(index++) : json.currentName().replace('/', '~'));
      if (token.isScalarValue()) {
        if (token != JsonToken.VALUE_NULL
            && token != JsonToken.VALUE_NUMBER_FLOAT
            && wanted.contains(at)) {
          found.putIfAbsent(at, json.getText());
        }
      } else if (leadsOn(at)) {
        read(json, at);
      } else {
        json.skipChildren();
      }
    }
  }

  private boolean leadsOn(String path) {
    String prefix = path + "/";
    return wanted.stream().anyMatch(each -> each.startsWith(prefix));
  }
}
