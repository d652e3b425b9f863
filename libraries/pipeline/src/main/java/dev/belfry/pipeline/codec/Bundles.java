package dev.belfry.pipeline.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SequenceWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import dev.belfry.contract.Json;
import dev.belfry.pipeline.Carrier;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of the pipeline's records. One that stands alone is an object. A bundle is an array with
 * a line for each, whose later lines leave out the {@link SharedParts} of the first.
 */
public final class Bundles {
  public static final int MOST_ITEMS = 100;

  private static final byte OPENING = '[';
  private static final byte LINE_END = '\n';
  private static final ObjectMapper MAPPER =
      Json.mapper()
          .copy()
          .registerModule(SharedParts.module())
          .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE);

  private Bundles() {}

  public static boolean isBundle(byte @Nullable [] value) {
    return value != null && value.length > 0 && value[0] == OPENING;
  }

  /** What it takes to handle a bundle, told without parsing it. */
  public static Load load(byte[] bundle) {
    // String's search is vectorised, and a loop over the bytes is not.
    String text = new String(bundle, ISO_8859_1);
    int firstLine = text.indexOf(LINE_END);
    int lines = 1;
    for (int at = firstLine; at >= 0; at = text.indexOf(LINE_END, at + 1)) {
      lines++;
    }
    // A stage may store or send a whole copy of the message for each.
    return new Load(lines, bundle.length + (lines - 1L) * firstLine);
  }

  /** Writes a bundle, or for just one a record that stands alone. */
  public static byte[] write(List<? extends Carrier> carriers) {
    try {
      byte[] first = MAPPER.writeValueAsBytes(carriers.get(0));
      if (carriers.size() == 1) {
        return first;
      }
      ByteArrayOutputStream bundle =
          new ByteArrayOutputStream(first.length + 256 * carriers.size());
      bundle.write(OPENING);
      bundle.writeBytes(first);
      bundle.write(',');
      bundle.write(LINE_END);
      ObjectWriter later =
          MAPPER.writer(SharedParts.of(carriers.get(0))).withRootValueSeparator(",\n");
      try (SequenceWriter lines = later.writeValues(bundle)) {
        lines.writeAll(carriers.subList(1, carriers.size()));
      }
      bundle.write(']');
      return bundle.toByteArray();
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "Cannot write a " + carriers.get(0).getClass().getName(), e);
    }
  }

  /** Reads a bundle, or a record that stands alone. */
  public static <T extends Carrier> List<T> read(byte[] value, Class<T> type) {
    try (JsonParser json = MAPPER.createParser(value)) {
      if (!isBundle(value)) {
        return List.of(MAPPER.readValue(json, type));
      }
      json.nextToken();
      json.nextToken();
      T first = requireNonNull(MAPPER.readValue(json, type));
      List<T> all = new ArrayList<>(List.of(first));
      MappingIterator<T> later =
          MAPPER.readerFor(type).with(SharedParts.of(first)).readValues(json);
      while (later.hasNextValue()) {
        all.add(requireNonNull(later.nextValue()));
      }
      return all;
    } catch (IOException e) {
      // Jackson's message quotes the content, which must stay out of logs.
      throw new IllegalArgumentException(
          "Not a readable " + type.getSimpleName() + " (" + e.getClass().getSimpleName() + ")");
    }
  }
}
