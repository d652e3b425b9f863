package dev.belfry.dispatch.payload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FittingTest {
  private final AtomicInteger renders = new AtomicInteger();

  @ParameterizedTest
  @CsvSource({"a, 5000, 4096", "語, 3000, 4096", "語, 500000, 1048576"})
  void anEvenTextIsFittedInAFewRenders(String character, int length, int limit) {
    assertThat(JsonText.bytes(fit(character.repeat(length), limit))).isBetween(limit - 2, limit);
    assertThat(renders).hasValueLessThanOrEqualTo(9);
  }

  @Property(tries = 200, seed = "3")
  void anUnevenTextKeepsAllThatFits(
      @ForAll @IntRange(max = 5000) int narrow, @ForAll @IntRange(max = 2000) int wide) {
    renders.set(0);
    String text = "a".repeat(narrow) + "語".repeat(wide) + "b".repeat(4097);

    assertThat(JsonText.bytes(fit(text, 4096))).isBetween(4094, 4096);
    assertThat(renders).hasValueLessThanOrEqualTo(21);
  }

  private String fit(String text, int limit) {
    return Fitting.fit(
        cut -> {
          renders.incrementAndGet();
          return cut.apply(text);
        },
        JsonText::bytes,
        limit,
        new HashSet<>());
  }
}
