package dev.belfry.settings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Fills the settings' records from a tree of text. A list or map that is not given is empty, a
 * section takes its defaults, and anything else is required unless it is {@link Nullable}.
 */
final class Binder {
  private final Scalars scalars;

  Binder(Path folder) {
    this.scalars = new Scalars(folder);
  }

  <T> T record(Class<T> type, JsonNode given, String name) {
    Map<String, RecordComponent> settings = Shapes.settingsOf(type);
    for (String key : keys(given, name)) {
      if (!settings.containsKey(key)) {
        throw new BadSetting(
            name + "." + key,
            "is not a known setting; " + name + " takes " + String.join(", ", settings.keySet()));
      }
    }
    List<@Nullable Object> arguments = new ArrayList<>();
    settings.forEach(
        (key, component) -> arguments.add(setting(component, given.path(key), name + "." + key)));
    Class<?>[] types =
        settings.values().stream().map(RecordComponent::getType).toArray(Class<?>[]::new);
    try {
      Constructor<T> constructor = type.getDeclaredConstructor(types);
      return constructor.newInstance(arguments.toArray());
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof BadSetting bad) {
        throw bad.under(name);
      }
      throw new LinkageError("Cannot make " + type, e);
    }
  }

  private @Nullable Object setting(RecordComponent component, JsonNode given, String name) {
    JsonNode value = given;
    if (isAbsent(value)) {
      Default preset = component.getAnnotation(Default.class);
      if (preset != null) {
        value = TextNode.valueOf(preset.value());
      } else if (component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
        return null;
      }
    }
    AtLeast least = component.getAnnotation(AtLeast.class);
    return value(component.getGenericType(), value, name, least == null ? 1 : least.value());
  }

  private Object value(Type type, JsonNode given, String name, long least) {
    Class<?> raw = Shapes.raw(type);
    if (Shapes.isSection(type)) {
      return record(raw, given, name);
    }
    if (raw == Map.class) {
      Map<String, Object> map = new LinkedHashMap<>();
      for (String key : keys(given, name)) {
        map.put(key, value(Shapes.element(type), given.path(key), name + "." + key, least));
      }
      return Collections.unmodifiableMap(map);
    }
    if (raw == List.class) {
      List<Object> list = new ArrayList<>();
      for (JsonNode item : given.isArray() || isAbsent(given) ? given : List.of(given)) {
        list.add(value(Shapes.element(type), item, name + "[" + list.size() + "]", least));
      }
      return List.copyOf(list);
    }
    if (isAbsent(given)) {
      throw new BadSetting(name, "is required");
    }
    if (given.isContainerNode()) {
      throw new BadSetting(name, "must be a single value");
    }
    return scalars.read(raw, given.asText(), name, least);
  }

  private static List<String> keys(JsonNode section, String name) {
    if (!isAbsent(section) && !section.isObject()) {
      throw new BadSetting(name, "must be a section with settings under it");
    }
    return section.properties().stream().map(Map.Entry::getKey).toList();
  }

  private static boolean isAbsent(JsonNode value) {
    return value.isMissingNode()
        || value.isNull()
        || (value.isTextual() && value.asText().isEmpty());
  }
}
