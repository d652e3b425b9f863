package dev.belfry.contract;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.LongNode;
import java.io.IOException;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The numbers that Belfry carries: those that it can write, read again, and convert cheaply. */
final class Numbers {
  /** What the later stages read, and any backend that has left Jackson's limits alone. */
  private static final int MOST_DIGITS = StreamReadConstraints.DEFAULT_MAX_NUM_LEN;

  /** Beyond every floating-point type. A greater one takes long to write out in full. */
  private static final int GREATEST_EXPONENT = 9999;

  private Numbers() {}

  /** The number at the parser, exactly; absent if it is not one that Belfry carries. */
  static @Nullable JsonNode read(JsonParser json) throws IOException {
    if (json.getTextLength() > MOST_DIGITS && !isShort(json.getText())) {
      return null;
    }
    if (json.hasToken(JsonToken.VALUE_NUMBER_INT)) {
      return switch (json.getNumberType()) {
        case INT -> IntNode.valueOf(json.getIntValue());
        case LONG -> LongNode.valueOf(json.getLongValue());
        default -> BigIntegerNode.valueOf(json.getBigIntegerValue());
      };
    }
    BigDecimal number;
    try {
      number = json.getDecimalValue();
    } catch (NumberFormatException exponentOverflows) {
      return null;
    }
    long exponent = number.precision() - 1L - number.scale();
    // It is written with one digit before the point, which can lengthen its exponent.
    return Math.abs(exponent) <= GREATEST_EXPONENT && isShort(number.toString())
        ? DecimalNode.valueOf(number)
        : null;
  }

  /** Refuses a value that stands for a number which {@link #read} did not take. */
  static void check(String path, JsonNode value) {
    if (value instanceof OutsizedNumber) {
      throw new InvalidInput(
          path,
          "must be a number of at most %d digits, with an exponent from -%d to %2$d; or send it as a string"
              .formatted(MOST_DIGITS, GREATEST_EXPONENT));
    }
  }

  private static boolean isShort(String number) {
    return number.length() <= MOST_DIGITS
        || number.chars().filter(Character::isDigit).count() <= MOST_DIGITS;
  }
}
