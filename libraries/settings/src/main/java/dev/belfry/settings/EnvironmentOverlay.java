package dev.belfry.settings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lays {@code BELFRY_…} variables over the file's settings. Dots and dashes both become underscores
 * in a variable's name, so the shape of the settings decides where each word belongs.
 */
final class EnvironmentOverlay {
  private static final String PREFIX = "BELFRY_";

  /** Variables of the command line, and those that Kubernetes adds for each Service. */
  private static final Pattern NOT_SETTINGS =
      Pattern.compile(
          "BELFRY_(CONFIG|URL|KEY|APP|HOME|JAVA_OPTS|NO_BUILD"
              + "|(.*_)?(SERVICE_HOST|SERVICE_PORT(_.*)?|PORT_[0-9]+_TCP(_.*)?))");

  /** Each word could end a map's key, so a name costs the square of its length. */
  private static final int LONGEST_NAME = 1000;

  private record Place(List<String> keys, Type type) {}

  private EnvironmentOverlay() {}

  static void apply(Map<String, String> environment, ObjectNode tree) {
    new TreeMap<>(environment)
        .forEach(
            (variable, value) -> {
              if (variable.startsWith(PREFIX)
                  && !NOT_SETTINGS.matcher(variable).matches()
                  && !(variable.endsWith("_PORT") && value.startsWith("tcp://"))) {
                Place place =
                    variable.length() > LONGEST_NAME
                        ? null
                        : find(Settings.class, tree, variable.substring(PREFIX.length()));
                if (place == null) {
                  throw new BadSetting(variable, "(in the environment) is not a known setting");
                }
                set(tree, place, value);
              }
            });
  }

  private static @Nullable Place find(Type type, JsonNode given, String words) {
    Map<String, Type> choices = new LinkedHashMap<>();
    if (Shapes.isSection(type)) {
      for (Map.Entry<String, RecordComponent> each :
          Shapes.settingsOf(Shapes.raw(type)).entrySet()) {
        choices.put(each.getKey(), each.getValue().getGenericType());
      }
    } else if (Shapes.raw(type) == Map.class) {
      for (String key : mapKeys(given, words)) {
        choices.put(key, Shapes.element(type));
      }
    }
    for (Map.Entry<String, Type> choice : choices.entrySet()) {
      String key = choice.getKey();
      Type inner = choice.getValue();
      String spelled = key.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
      Place rest = null;
      if (words.equals(spelled) && !Shapes.isSection(inner) && Shapes.raw(inner) != Map.class) {
        rest = new Place(List.of(), inner);
      } else if (words.startsWith(spelled + "_")) {
        rest = find(inner, given.path(key), words.substring(spelled.length() + 1));
      }
      if (rest != null) {
        return new Place(Stream.concat(Stream.of(key), rest.keys().stream()).toList(), rest.type());
      }
    }
    return null;
  }

  /** The keys that the file has, then each one that the words could begin with. */
  private static List<String> mapKeys(JsonNode given, String words) {
    List<String> keys = new ArrayList<>();
    given.fieldNames().forEachRemaining(keys::add);
    String dashed = words.toLowerCase(Locale.ROOT).replace('_', '-');
    for (int end = dashed.indexOf('-'); end > 0; end = dashed.indexOf('-', end + 1)) {
      keys.add(dashed.substring(0, end));
    }
    keys.add(dashed);
    return keys;
  }

  private static void set(ObjectNode tree, Place place, String value) {
    ObjectNode section = tree;
    List<String> keys = place.keys();
    for (String key : keys.subList(0, keys.size() - 1)) {
      section = section.get(key) instanceof ObjectNode inner ? inner : section.putObject(key);
    }
    String last = keys.get(keys.size() - 1);
    if (Shapes.raw(place.type()) == List.class) {
      ArrayNode items = section.putArray(last);
      Arrays.stream(value.split(",", -1))
          .map(String::strip)
          .filter(item -> !item.isEmpty())
          .forEach(items::add);
    } else {
      section.put(last, value);
    }
  }
}
