package dev.belfry.system.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.belfry.contract.Json;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Spoils a good document. Values are swapped whole and text is only cut off, so no mutation can
 * make up a URL: Belfry fetches some, and a test must reach nothing but its own servers.
 */
final class Mutations {
  /** A longer search: {@code MUTATION_SEED=7 MUTATION_FACTOR=20 mvn verify}. */
  static final long SEED = Long.parseLong(System.getenv().getOrDefault("MUTATION_SEED", "5"));

  static final int FACTOR = Integer.parseInt(System.getenv().getOrDefault("MUTATION_FACTOR", "1"));

  static final List<String> TEXTS =
      List.of(
          "",
          " ",
          "..",
          "a\0b",
          "a\r\nb: c",
          "\ud800",
          "\ud83d\udd14\u202e",
          "'\"\\;%_<b>",
          "{{#a}}{{>b}}",
          "${a}%s",
          "x".repeat(3000),
          "-1",
          "0",
          "2147483648",
          "99999999999999999999",
          "1e999999999",
          "24:00",
          "0000-01-01T00:00:00Z",
          "9999-12-31T23:59:59Z",
          "+999999999-12-31T23:59:59Z",
          "-999999999-01-01T00:00:00Z",
          "+999999999-12-31T23:59",
          "AAAAAAAAAAAAAAAAAAAAAA",
          "MHwwfDA");

  static final List<String> HEADER_VALUES =
      List.of(
          "",
          "/",
          ";",
          "*/*;q=x",
          "text/plain; charset=none",
          "multipart/form-data",
          "application/x-www-form-urlencoded",
          "gzip",
          "-1",
          "9".repeat(30),
          "W/\"",
          "x".repeat(3000),
          "Bearer ..",
          "Bearer e30.e30.",
          "Bearer bnVsbA.bnVsbA.bnVsbA");

  private static final List<String> JSON =
      List.of(
          "null",
          "true",
          "false",
          "0",
          "-1",
          "0.5",
          "2147483647",
          "2147483648",
          "9223372036854775807",
          "-9223372036854775808",
          "1e400",
          "1e999999999",
          "1e-999999999",
          "9".repeat(900),
          "[]",
          "{}",
          "[null]",
          "[[]]",
          "{\"\":null}",
          "{\"a\\u0000\":\"\\u0000\"}",
          "{\"a\":1,\"a\":2}",
          "\"" + "é".repeat(6000) + "\"",
          "[".repeat(28) + "]".repeat(28),
          "{\"a\":".repeat(30) + 1 + "}".repeat(30),
          "[".repeat(2000) + "]".repeat(2000));

  /** One value's place: a field of an object, or an element of an array. */
  private record Place(JsonNode parent, String field, int index) {
    JsonNode get() {
      return parent.isObject() ? parent.get(field) : parent.get(index);
    }

    void set(JsonNode value) {
      if (parent instanceof ObjectNode object) {
        object.set(field, value);
      } else {
        ((ArrayNode) parent).set(index, value);
      }
    }

    void remove() {
      if (parent instanceof ObjectNode object) {
        object.remove(field);
      } else {
        ((ArrayNode) parent).remove(index);
      }
    }
  }

  private final Random random;

  Mutations(long seed) {
    random = new Random(seed);
  }

  /** Mostly one change, so that it gets past the other checks and meets the code behind them. */
  String ofJson(String good) {
    if (random.nextInt(20) == 0) {
      return random.nextBoolean() ? good.substring(0, random.nextInt(good.length())) : any(JSON);
    }
    JsonNode document = Json.parse(good.getBytes(UTF_8));
    for (int changes = random.nextInt(4) == 0 ? 3 : 1;
        changes > 0 && !document.isEmpty();
        changes--) {
      change(places(document).toList());
    }
    return new String(Json.write(document), UTF_8);
  }

  /** For a file of rows, which holds no URL. */
  String ofText(String good) {
    int at = random.nextInt(good.length());
    return good.substring(0, at)
        + any(random.nextBoolean() ? TEXTS : JSON)
        + (random.nextInt(4) == 0 ? "" : good.substring(at));
  }

  <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void change(List<Place> places) {
    Place place = any(places);
    switch (random.nextInt(12)) {
      case 0 -> place.remove();
      case 1 -> place.set(any(places).get().deepCopy());
      case 2 -> {
        if (place.parent() instanceof ObjectNode object) {
          object.set(any(TEXTS), place.get().deepCopy());
        } else {
          ((ArrayNode) place.parent()).add(place.get().<JsonNode>deepCopy());
        }
      }
      case 3, 4, 5, 6 -> place.set(TextNode.valueOf(any(TEXTS)));
      default -> place.set(Json.object().rawValueNode(new RawValue(any(JSON))));
    }
  }

  private static Stream<Place> places(JsonNode node) {
    Stream<Place> own =
        node.isObject()
            ? node.propertyStream().map(field -> new Place(node, field.getKey(), 0))
            : IntStream.range(0, node.size()).mapToObj(index -> new Place(node, "", index));
    return own.flatMap(place -> Stream.concat(Stream.of(place), places(place.get())));
  }
}
