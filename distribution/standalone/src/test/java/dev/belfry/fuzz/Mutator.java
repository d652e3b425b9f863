package dev.belfry.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.belfry.contract.Json;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;

/** Spoils sound inputs a little, so that most of a parser is still reached. */
public final class Mutator {
  private static final List<String> SIGNS =
      List.of(
          "\"", "'", ",", ";", ":", "{", "}", "[", "]", "\\", "\n", "\r", "\t", " ", "\0", "-", ".",
          "#", "&", "*", "!", "=", "|", "0", "9", "e", "null", "😀", "\u00a0", "\ufeff");

  private final Random random;
  private final Extremes extremes;

  public Mutator(Random random) {
    this.random = random;
    this.extremes = new Extremes(random);
  }

  /** Inputs made from JSON documents, in which single quotes stand for double ones. */
  public static Function<Random, byte[]> ofJson(String... samples) {
    List<JsonNode> trees =
        Stream.of(samples)
            .map(each -> Json.parse(each.replace('\'', '"').getBytes(UTF_8)))
            .toList();
    return random -> {
      Mutator mutator = new Mutator(random);
      String text = mutator.values(mutator.extremes.oneOf(trees));
      return random.nextInt(6) == 0 ? mutator.bytes(mutator.encode(text)) : mutator.encode(text);
    };
  }

  /** Inputs made from files of any format. */
  public static Function<Random, byte[]> ofText(String... samples) {
    return random -> {
      Mutator mutator = new Mutator(random);
      return mutator.bytes(mutator.encode(mutator.extremes.oneOf(List.of(samples))));
    };
  }

  /** The document with a few of its values replaced, removed or added. */
  public String values(JsonNode sample) {
    JsonNode document = sample.deepCopy();
    for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
      List<Runnable> possible = new ArrayList<>();
      collectChanges(document, possible);
      extremes.oneOf(possible).run();
    }
    return document.toString();
  }

  /** The input with a few of its bytes changed, cut out, repeated or added. */
  public byte[] bytes(byte[] sample) {
    byte[] input = sample;
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      int from = random.nextInt(input.length + 1);
      int to = Math.min(input.length, from + random.nextInt(12));
      input =
          switch (random.nextInt(8)) {
            case 0 -> splice(input, from, to, new byte[0], 0);
            case 1 -> splice(input, from, to, new byte[] {(byte) random.nextInt()}, 1);
            case 2 -> splice(input, from, to, Arrays.copyOfRange(input, from, to), extremes.size());
            case 3 -> splice(input, from, to, extremes.value().getBytes(UTF_8), 1);
            case 4 -> Arrays.copyOf(input, from);
            default ->
                splice(input, from, from, extremes.oneOf(SIGNS).getBytes(UTF_8), extremes.size());
          };
    }
    return input;
  }

  private byte[] encode(String text) {
    List<String> rare = List.of("UTF-16", "UTF-16LE", "UTF-32BE", "windows-1252");
    return text.getBytes(random.nextInt(10) == 0 ? Charset.forName(extremes.oneOf(rare)) : UTF_8);
  }

  private void collectChanges(JsonNode node, List<Runnable> changes) {
    if (node instanceof ObjectNode object) {
      // A raw value can bring a second field with it, whose name need be no valid string.
      changes.add(
          () ->
              object.putRawValue(
                  "z", new RawValue("0," + extremes.name() + ":" + extremes.value())));
      for (Map.Entry<String, JsonNode> field : object.properties()) {
        changes.add(() -> object.putRawValue(field.getKey(), instead(field.getValue())));
      }
    } else if (node instanceof ArrayNode array) {
      changes.add(() -> array.addRawValue(instead(array.path(0))));
    }
    node.forEach(child -> collectChanges(child, changes));
  }

  private RawValue instead(JsonNode value) {
    int kind = random.nextInt(8);
    return new RawValue(kind < 2 ? "null" : kind == 2 ? extremes.value() : extremes.like(value));
  }

  private static byte[] splice(byte[] input, int from, int to, byte[] piece, int times) {
    ByteArrayOutputStream spliced = new ByteArrayOutputStream();
    spliced.write(input, 0, from);
    for (int time = 0; time < times; time++) {
      spliced.writeBytes(piece);
    }
    spliced.write(input, to, input.length - to);
    return spliced.toByteArray();
  }
}
