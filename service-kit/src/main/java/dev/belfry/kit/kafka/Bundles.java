package dev.belfry.kit.kafka;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SequenceWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.ContextAttributes;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.belfry.contract.Json;
import dev.belfry.contract.pipeline.Attempt;
import dev.belfry.contract.pipeline.Carrier;
import dev.belfry.contract.pipeline.Delivery;
import dev.belfry.contract.pipeline.Message;
import dev.belfry.contract.pipeline.Presentation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Several recipients or deliveries of one message as one Kafka record. A bundle is a JSON array
 * with a line for each, and the later lines leave out the parts that they share with the first.
 */
final class Bundles {
  private static final List<Class<?>> SHARED =
      List.of(Message.class, Presentation.class, Attempt.class);

  private static final byte OPENING = '[';
  private static final byte LINE_END = '\n';
  private static final ObjectMapper LATER_LINES = laterLines();

  private Bundles() {}

  /** A record that stands alone is an object. */
  static boolean isBundle(byte @Nullable [] value) {
    return value != null && value.length > 0 && value[0] == OPENING;
  }

  /** What it takes to handle a bundle, told without parsing it. */
  static Load load(byte[] bundle) {
    int lines = 1;
    int firstLine = 0;
    for (int at = 0; at < bundle.length; at++) {
      if (bundle[at] == LINE_END && lines++ == 1) {
        firstLine = at;
      }
    }
    // A stage may store or send a whole copy of the message for each.
    return new Load(lines, bundle.length + (lines - 1L) * firstLine);
  }

  /** For two or more. */
  static byte[] write(List<? extends Carrier> carriers) {
    byte[] first = Json.write(carriers.get(0));
    ByteArrayOutputStream bundle = new ByteArrayOutputStream(first.length + 256 * carriers.size());
    bundle.write(OPENING);
    bundle.writeBytes(first);
    bundle.write(',');
    bundle.write(LINE_END);
    ObjectWriter writer =
        LATER_LINES.writer(sharedBy(carriers.get(0))).withRootValueSeparator(",\n");
    try (SequenceWriter lines = writer.writeValues(bundle)) {
      lines.writeAll(carriers.subList(1, carriers.size()));
    } catch (IOException e) {
      throw new IllegalArgumentException("Cannot write a bundle", e);
    }
    bundle.write(']');
    return bundle.toByteArray();
  }

  /** Reads a bundle, or a record that stands alone. */
  static <T extends Carrier> List<T> read(byte[] value, Class<T> type) {
    if (!isBundle(value)) {
      return List.of(Json.read(value, type));
    }
    try (JsonParser json = LATER_LINES.createParser(value)) {
      json.nextToken();
      json.nextToken();
      T first = requireNonNull(Json.mapper().readValue(json, type));
      List<T> all = new ArrayList<>(List.of(first));
      MappingIterator<T> later = LATER_LINES.readerFor(type).with(sharedBy(first)).readValues(json);
      while (later.hasNextValue()) {
        all.add(requireNonNull(later.nextValue()));
      }
      return all;
    } catch (IOException e) {
      // Jackson's message quotes the content, which must stay out of logs.
      throw new IllegalArgumentException(
          "Not a readable bundle of "
              + type.getSimpleName()
              + " ("
              + e.getClass().getSimpleName()
              + ")");
    }
  }

  private static ContextAttributes sharedBy(Carrier first) {
    ContextAttributes shared =
        ContextAttributes.getEmpty().withSharedAttribute(Message.class, first.message());
    return first instanceof Delivery delivery
        ? shared
            .withSharedAttribute(Presentation.class, delivery.presentation())
            .withSharedAttribute(Attempt.class, delivery.attempt())
        : shared;
  }

  private static ObjectMapper laterLines() {
    ObjectMapper mapper =
        Json.mapper().copy().disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE);
    SimpleModule module = new SimpleModule("shared parts");
    for (Class<?> part : SHARED) {
      share(part, module);
      mapper
          .configOverride(part)
          .setIncludeAsProperty(JsonInclude.Value.construct(JsonInclude.Include.NON_EMPTY, null));
    }
    return mapper.registerModule(module);
  }

  /** A part that is the first line's counts as empty, and an absent one is the first line's. */
  private static <T> void share(Class<T> part, SimpleModule module) {
    module.addSerializer(
        part,
        new JsonSerializer<T>() {
          @Override
          public boolean isEmpty(SerializerProvider context, T value) {
            return value.equals(context.getAttribute(part));
          }

          @Override
          public void serialize(T value, JsonGenerator json, SerializerProvider context)
              throws IOException {
            json.writeRawValue(Json.mapper().writeValueAsString(value));
          }
        });
    module.addDeserializer(
        part,
        new JsonDeserializer<T>() {
          @Override
          public Object getAbsentValue(DeserializationContext context) {
            return context.getAttribute(part);
          }

          @Override
          public T deserialize(JsonParser json, DeserializationContext context) throws IOException {
            return Json.mapper().readValue(json, part);
          }
        });
  }
}
