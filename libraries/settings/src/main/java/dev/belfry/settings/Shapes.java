package dev.belfry.settings;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads the shape of the settings off their records. */
final class Shapes {
  private static final Pattern CAPITAL = Pattern.compile("([A-Z])");

  private Shapes() {}

  /** A section's settings, under the names that an operator writes. */
  static Map<String, RecordComponent> settingsOf(Class<?> section) {
    Map<String, RecordComponent> settings = new LinkedHashMap<>();
    for (RecordComponent component : section.getRecordComponents()) {
      settings.put(
          CAPITAL.matcher(component.getName()).replaceAll("-$1").toLowerCase(Locale.ROOT),
          component);
    }
    return settings;
  }

  static Class<?> raw(Type type) {
    return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
  }

  /** The type of a list's items or a map's values. */
  static Type element(Type collection) {
    Type[] arguments = ((ParameterizedType) collection).getActualTypeArguments();
    return arguments[arguments.length - 1];
  }

  static boolean isSection(Type type) {
    Class<?> raw = raw(type);
    return raw.isRecord() && raw != Secret.class && raw != ByteSize.class;
  }
}
