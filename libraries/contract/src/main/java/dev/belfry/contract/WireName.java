package dev.belfry.contract;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.StringJoiner;

/** An enum that is written in lower case with dashes, as {@code time-sensitive}. */
public interface WireName {
  String name();

  @JsonValue
  default String wire() {
    return WireNames.of(name());
  }

  /** Reads a constant in any letter case, or refuses {@code field} and lists the choices. */
  static <E extends Enum<E>> E parse(Class<E> type, String field, String text) {
    String wanted = text.strip().replace('-', '_');
    StringJoiner choices = new StringJoiner(", ");
    for (E constant : type.getEnumConstants()) {
      if (constant.name().equalsIgnoreCase(wanted)) {
        return constant;
      }
    }
    for (E constant : type.getEnumConstants()) {
      choices.add(WireNames.of(constant.name()));
    }
    throw new InvalidInput(field, "must be one of " + choices);
  }
}
