package dev.belfry.preference.choices;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Fields;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Texts;
import dev.belfry.contract.Values;
import dev.belfry.preference.quiethours.WindowReader;
import dev.belfry.settings.CapSettings;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Reads a whole preferences document from a user, or refuses it by field. */
public final class PreferencesReader {
  private static final int MOST_WINDOWS = 50;
  private static final int MOST_CATEGORIES = 250;

  private static final Set<String> FIELDS =
      Set.of(
          "enabled",
          "timeZone",
          "pausedUntil",
          "quietHours",
          "allowTimeSensitive",
          "channels",
          "categories");

  private PreferencesReader() {}

  public static Preferences read(JsonNode document) {
    Fields fields = Fields.of(document, "", FIELDS);
    return new Preferences(
        requireNonNullElse(fields.optional("enabled", Values::flag), true),
        fields.optional("timeZone", Values::zone),
        fields.optional("pausedUntil", Values::instant),
        requireNonNullElse(
            fields.optional("quietHours", Values.list(0, MOST_WINDOWS, WindowReader::read)),
            List.of()),
        requireNonNullElse(fields.optional("allowTimeSensitive", Values::flag), true),
        requireNonNullElse(
            fields.optional("channels", PreferencesReader::switches), Switches.UNSET),
        requireNonNullElse(fields.optional("categories", PreferencesReader::categories), Map.of()));
  }

  /** Applies a JSON merge patch (RFC 7396) and reads the result. */
  public static Preferences patch(Preferences before, JsonNode patch) {
    // A misspelt field that is set to null would otherwise vanish without a word.
    Fields.of(patch, "", FIELDS);
    return read(merge(Json.mapper().valueToTree(before), patch));
  }

  private static JsonNode merge(JsonNode target, JsonNode patch) {
    if (!patch.isObject()) {
      return patch;
    }
    ObjectNode merged = target instanceof ObjectNode object ? object : Json.object();
    for (Map.Entry<String, JsonNode> field : patch.properties()) {
      if (field.getValue().isNull()) {
        merged.remove(field.getKey());
      } else {
        merged.set(field.getKey(), merge(merged.path(field.getKey()), field.getValue()));
      }
    }
    return merged;
  }

  private static Switches switches(String path, JsonNode value) {
    Fields fields = Fields.of(value, path, Set.of("push", "inbox", "email", "sms"));
    return new Switches(
        fields.optional("push", Values::flag),
        fields.optional("inbox", Values::flag),
        fields.optional("email", Values::flag),
        fields.optional("sms", Values::flag));
  }

  private static Map<String, CategoryChoice> categories(String path, JsonNode value) {
    Map<String, CategoryChoice> categories = new TreeMap<>();
    for (Map.Entry<String, JsonNode> category : Values.object(path, value).properties()) {
      String at = path + "." + category.getKey();
      String name = Texts.name(at, category.getKey(), Texts.MAX_ID);
      CategoryChoice choice =
          category.getValue().isNull() ? CategoryChoice.UNSET : category(at, category.getValue());
      if (!choice.equals(CategoryChoice.UNSET)) {
        categories.put(name, choice);
      }
    }
    if (categories.size() > MOST_CATEGORIES) {
      throw new InvalidInput(path, "must name at most " + MOST_CATEGORIES + " categories");
    }
    return categories;
  }

  private static CategoryChoice category(String path, JsonNode value) {
    Fields fields = Fields.of(value, path, Set.of("enabled", "sound", "channels", "cap"));
    Switches channels = fields.optional("channels", PreferencesReader::switches);
    return new CategoryChoice(
        fields.optional("enabled", Values::flag),
        fields.optional("sound", Values::flag),
        Switches.UNSET.equals(channels) ? null : channels,
        fields.optional("cap", PreferencesReader::cap));
  }

  private static Cap cap(String path, JsonNode value) {
    Fields fields = Fields.of(value, path, Set.of("limit", "perSeconds"));
    return new Cap(
        fields.required("limit", Values.wholeNumber(1, CapSettings.HIGHEST_LIMIT)),
        fields.required(
            "perSeconds", Values.wholeNumber(1, (int) CapSettings.LONGEST_PERIOD.toSeconds())));
  }
}
