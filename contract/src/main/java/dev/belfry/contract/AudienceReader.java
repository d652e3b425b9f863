package dev.belfry.contract;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** Reads a notification's {@code to}. */
final class AudienceReader {
  private static final Set<String> FORMS =
      Set.of("users", "devices", "topic", "segment", "everyone");
  private static final int MAX_CONDITIONS = 20;

  private AudienceReader() {}

  static Audience read(String path, JsonNode value) {
    Fields to = Fields.of(value, path, FORMS);
    if (FORMS.stream().filter(to::has).count() != 1) {
      throw new InvalidInput(
          path, "must have exactly one of users, devices, topic, segment and everyone");
    }
    if (to.has("users")) {
      return new Audience.Users(listed(to, "users", Values::name));
    }
    if (to.has("devices")) {
      return new Audience.Devices(
          listed(
              to, "devices", (at, item) -> Addresses.read(Fields.of(item, at, Addresses.FIELDS))));
    }
    if (to.has("topic")) {
      return new Audience.Topic(to.required("topic", Values::name));
    }
    if (to.has("segment")) {
      return new Audience.Segment(to.required("segment", AudienceReader::segment));
    }
    if (!to.required("everyone", Values::flag)) {
      throw new InvalidInput(to.path("everyone"), "must be true");
    }
    return new Audience.Everyone(true);
  }

  /** Someone who is listed twice is told once. */
  private static <T> List<T> listed(Fields to, String name, BiFunction<String, JsonNode, T> item) {
    List<T> items = to.required(name, Values.list(1, Audience.MAX_LISTED, item));
    return items.size() == 1 ? items : List.copyOf(new LinkedHashSet<>(items));
  }

  private static Map<String, String> segment(String path, JsonNode value) {
    ObjectNode conditions = Values.object(path, value);
    if (conditions.isEmpty() || conditions.size() > MAX_CONDITIONS) {
      throw new InvalidInput(path, "must have from 1 to " + MAX_CONDITIONS + " attributes");
    }
    Map<String, String> segment = new TreeMap<>();
    for (Map.Entry<String, JsonNode> condition : conditions.properties()) {
      String at = path + "." + condition.getKey();
      JsonNode wanted = condition.getValue();
      if (wanted.isContainerNode() || wanted.isNull()) {
        throw new InvalidInput(at, "must be a string, a number, true or false");
      }
      segment.put(Texts.name(at, condition.getKey()), Texts.name(at, wanted.asText()));
    }
    return segment;
  }
}
