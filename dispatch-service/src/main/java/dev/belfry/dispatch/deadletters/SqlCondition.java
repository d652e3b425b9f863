package dev.belfry.dispatch.deadletters;

import java.util.List;
import java.util.stream.Stream;

/** A condition on the table of dead letters, with its arguments. */
record SqlCondition(String text, List<Object> values) {
  static final SqlCondition TRUE = new SqlCondition("true", List.of());

  SqlCondition and(String test, Object... more) {
    return new SqlCondition(
        text + " AND " + test, Stream.concat(values.stream(), Stream.of(more)).toList());
  }

  Object[] arguments() {
    return values.toArray();
  }
}
