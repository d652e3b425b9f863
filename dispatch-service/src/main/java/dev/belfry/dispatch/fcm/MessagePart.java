package dev.belfry.dispatch.fcm;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.api.client.util.Data;
import com.google.common.base.CaseFormat;
import dev.belfry.dispatch.payload.Unsendable;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A value in a rendered FCM message, on its way into one of firebase-admin's builders. Nothing is
 * dropped on the way: what a builder has no place for makes the message {@link Unsendable}.
 */
final class MessagePart {
  private static final Pattern SECONDS = Pattern.compile("\\d{1,12}(\\.\\d{1,9})?s");

  private final String path;
  private final JsonNode value;
  private final Set<String> taken = new HashSet<>();

  MessagePart(String path, JsonNode value) {
    this.path = path;
    this.value = value;
  }

  /** Hands a field, if it is there, to a builder's setter. FCM knows each by two spellings. */
  <T> MessagePart field(String name, Function<MessagePart, T> reader, Consumer<T> setter) {
    String key =
        value.has(name) ? name : CaseFormat.LOWER_UNDERSCORE.to(CaseFormat.LOWER_CAMEL, name);
    if (value.has(key)) {
      taken.add(key);
      setter.accept(new MessagePart(path + "." + key, value.get(key)).read(reader));
    }
    return this;
  }

  MessagePart text(String name, Consumer<String> setter) {
    return field(name, MessagePart::asText, setter);
  }

  MessagePart flag(String name, Consumer<Boolean> setter) {
    return field(name, MessagePart::asFlag, setter);
  }

  /** Reads one of the SDK's enums, each of which prints as FCM names it. */
  <E extends Enum<E>> MessagePart choice(String name, E[] choices, Consumer<E> setter) {
    return field(name, part -> part.oneOf(choices), setter);
  }

  /** Ends an object, all of whose fields must have been taken. */
  <T> T build(Supplier<T> builder) {
    checkArgument(value.isObject());
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      if (!taken.contains(field.getKey())) {
        throw unsendable("has no field " + path + "." + field.getKey());
      }
    }
    return builder.get();
  }

  String asText() {
    checkArgument(value.isTextual());
    return value.textValue();
  }

  int asInt() {
    checkArgument(value.isNumber());
    return value.decimalValue().intValueExact();
  }

  float asFloat() {
    checkArgument(value.isNumber() && Float.isFinite(value.floatValue()));
    return value.floatValue();
  }

  /** A duration such as {@code 1.5s}. */
  long asMillis() {
    String text = asText();
    checkArgument(SECONDS.matcher(text).matches());
    return new BigDecimal(text.replace("s", "")).movePointRight(3).longValueExact();
  }

  <T> List<T> asList(Function<MessagePart, T> reader) {
    checkArgument(value.isArray());
    return value.valueStream().map(item -> reader.apply(new MessagePart(path, item))).toList();
  }

  Map<String, String> asTextMap() {
    return asMap(MessagePart::asText);
  }

  /** An object of any shape, in the types that Google's serializer knows. */
  Map<String, Object> asFreeForm() {
    return asMap(MessagePart::asPlainValue);
  }

  /** The rest of an object, after the fields that have been taken. */
  private <T> Map<String, T> asMap(Function<MessagePart, T> reader) {
    checkArgument(value.isObject());
    Map<String, T> map = new LinkedHashMap<>();
    value.forEachEntry(
        (key, item) -> {
          if (!taken.contains(key)) {
            map.put(key, reader.apply(new MessagePart(path, item)));
          }
        });
    return map;
  }

  private Object asPlainValue() {
    return switch (value.getNodeType()) {
      case OBJECT -> asFreeForm();
      case ARRAY -> asList(MessagePart::asPlainValue);
      case NUMBER -> value.numberValue();
      case BOOLEAN -> value.booleanValue();
      // The serializer leaves a Java null out.
      case NULL -> Data.NULL_STRING;
      default -> asText();
    };
  }

  private boolean asFlag() {
    checkArgument(value.isBoolean());
    return value.booleanValue();
  }

  private <E extends Enum<E>> E oneOf(E[] choices) {
    String wanted = asText().toUpperCase(Locale.ROOT);
    return Stream.of(choices)
        .filter(choice -> choice.toString().equals(wanted))
        .findFirst()
        .orElseThrow(IllegalArgumentException::new);
  }

  /** Reads this value with {@code reader}, and names it if the SDK will not have it. */
  <T> T read(Function<MessagePart, T> reader) {
    try {
      return reader.apply(this);
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
      // The exception's own message may quote the value.
      throw unsendable("refuses the value of " + path);
    }
  }

  private static Unsendable unsendable(String why) {
    return new Unsendable(Unsendable.INVALID, "firebase-admin (fcm.transport: sdk) " + why);
  }
}
