package dev.belfry.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Function;

/** Belfry's JSON: lenient about its own records, so that they can grow, and strict about input. */
public final class Json {
  /** How deep a user's document may nest. */
  public static final int MAX_DEPTH = 32;

  private static final ObjectMapper RECORDS =
      JsonMapper.builder(
              new ForgetfulFactory(
                  new JsonFactoryBuilder()
                      // As escapes, an emoji would take twelve bytes rather than four.
                      .enable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
                      // Names are judged at intake. What passed there must not fail here.
                      .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
                      .streamReadConstraints(
                          StreamReadConstraints.builder()
                              .maxNameLength(Integer.MAX_VALUE)
                              .build())))
          // Numbers in a request's data reach the device as they were written, not through a
          // double.
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .addModule(new JavaTimeModule())
          .addModule(Timestamps.module())
          .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
          .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .build();

  private static final JsonFactory INPUT =
      new ForgetfulFactory(
          new JsonFactoryBuilder()
              .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .streamReadConstraints(
                  StreamReadConstraints.builder()
                      // One more than a document may use, for the array around a batch of them.
                      .maxNestingDepth(MAX_DEPTH + 1)
                      // The readers refuse these, and can name the field.
                      .maxNameLength(Integer.MAX_VALUE)
                      .maxNumberLength(Integer.MAX_VALUE)
                      .build()));

  private Json() {}

  /** The mapper for Belfry's records. It is shared: do not configure it. */
  public static ObjectMapper mapper() {
    return RECORDS;
  }

  public static ObjectNode object() {
    return RECORDS.createObjectNode();
  }

  public static byte[] write(Object value) {
    try {
      return RECORDS.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("Cannot write a " + value.getClass().getName(), e);
    }
  }

  /** Whether the bytes are the value as Belfry writes it, or as it did with emoji as escapes. */
  public static boolean isWritten(byte[] bytes, Object value) {
    try {
      ObjectWriter escaping =
          RECORDS.writer().without(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8);
      return Arrays.equals(bytes, write(value))
          || Arrays.equals(bytes, escaping.writeValueAsBytes(value));
    } catch (JsonProcessingException unwritable) {
      return false;
    }
  }

  /** Reads a record that Belfry wrote, such as an {@link Outcome}. */
  public static <T> T read(byte[] bytes, Class<T> type) {
    try {
      return requireNonNull(RECORDS.readValue(bytes, type), "null is not a record");
    } catch (IOException e) {
      // Jackson's message quotes the content, which must stay out of logs.
      throw new IllegalArgumentException(
          "Not a readable " + type.getSimpleName() + " (" + e.getClass().getSimpleName() + ")");
    }
  }

  /**
   * Reads an object that Belfry stored for a user. The first release could store a number that
   * cannot be read again, which is given as a string.
   */
  public static ObjectNode readStored(String object) {
    byte[] bytes = object.getBytes(UTF_8);
    try {
      return read(bytes, ObjectNode.class);
    } catch (IllegalArgumentException unreadable) {
      if (parse(bytes, TextNode::valueOf) instanceof ObjectNode mended) {
        return mended;
      }
      throw unreadable;
    }
  }

  /**
   * Parses a user's document, in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. A
   * number that Belfry cannot carry becomes a node that the readers in {@link Values} refuse.
   *
   * @throws InvalidInput if it is empty, malformed or too deep
   */
  public static JsonNode parse(byte[] bytes) {
    return parse(bytes, OutsizedNumber::new);
  }

  private static JsonNode parse(byte[] bytes, Function<String, JsonNode> outsized) {
    JsonNode document;
    try (JsonParser json = INPUT.createParser(bytes)) {
      document = new TreeReader(json, outsized).document();
    } catch (StreamConstraintsException e) {
      throw e.getOriginalMessage().contains("nesting")
          ? tooDeep()
          : new InvalidInput(
              "", "holds too many names that are alike, or a string that is too long");
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String where =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      throw new InvalidInput(
          "", "is not valid JSON" + where + ": " + Texts.printable(e.getOriginalMessage(), 120));
    } catch (IOException e) {
      throw new InvalidInput("", "is not valid JSON in a Unicode encoding");
    }
    if (document.isMissingNode()) {
      throw new InvalidInput("", "is empty; it must be JSON");
    }
    if (!document.isArray() && depth(document) > MAX_DEPTH) {
      throw tooDeep();
    }
    return document;
  }

  private static InvalidInput tooDeep() {
    return new InvalidInput("", "is nested more than " + MAX_DEPTH + " levels deep");
  }

  private static int depth(JsonNode node) {
    if (!node.isContainerNode()) {
      return 0;
    }
    int deepest = 0;
    for (JsonNode child : node) {
      deepest = Math.max(deepest, depth(child));
    }
    return deepest + 1;
  }
}
