package dev.belfry.contract;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;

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
      return new Audience.Users(listed(to, "users", Values::name, user -> user));
    }
    if (to.has("devices")) {
      return new Audience.Devices(
          listed(
              to,
              "devices",
              (at, item) -> Addresses.read(Fields.of(item, at, Addresses.FIELDS)),
              AudienceReader::identity));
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

  /**
   * Someone who is listed twice is told once. They are compared as strings, since a set of records
   * whose hash codes collide costs the square of its size.
   */
  private static <T> List<T> listed(
      Fields to, String name, BiFunction<String, JsonNode, T> item, Function<T, String> identity) {
    List<T> items = to.required(name, Values.list(1, Audience.MAX_LISTED, item));
    if (items.size() == 1) {
      return items;
    }
    Map<String, T> distinct = new LinkedHashMap<>();
    items.forEach(each -> distinct.putIfAbsent(identity.apply(each), each));
    return List.copyOf(distinct.values());
  }

  private static String identity(Address address) {
    WebPushKeys keys = address.keys();
    String secrets = keys == null ? "" : keys.p256dh() + keys.auth();
    return address.provider() + " " + address.environment() + " " + secrets + " " + address.token();
  }

  private static Map<String, String> segment(String path, JsonNode value) {
    ObjectNode conditions = Values.object(path, value);
    if (conditions.isEmpty() || conditions.size() > MAX_CONDITIONS) {
      throw new InvalidInput(path, "must have from 1 to " + MAX_CONDITIONS + " attributes");
    }
    Map<String, String> segment = new TreeMap<>();
    for (Map.Entry<String, JsonNode> condition : conditions.properties()) {
      String at = path + "." + condition.getKey();
      String wanted = Values.scalar(at, condition.getValue());
      segment.put(Texts.name(at, condition.getKey()), Texts.name(at, wanted));
    }
    return segment;
  }
}
