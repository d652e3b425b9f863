package dev.belfry.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.UUID;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeadLetterTest {
  private static DeadLetter throughKafka(byte[] original) {
    DeadLetter letter =
        DeadLetter.of(new UUID(1, 2), null, "invalid", "", Instant.EPOCH, "topic", null, original);
    return Json.read(Json.write(letter), DeadLetter.class);
  }

  @Property(seed = "1", tries = 500)
  void keepsAnyBytes(@ForAll byte[] original) {
    assertThat(throughKafka(original).originalBytes()).isEqualTo(original);
  }

  @ParameterizedTest(name = "{1} of {0}")
  @CsvSource({
    "x, 900000, true",
    "'\"', 700000, true",
    "'\"', 800000, false",
    "😀, 300000, false",
    "x, 5000000, false"
  })
  void alwaysFitsATopicAndIsWholeIfItCanBe(String unit, int times, boolean whole) {
    byte[] original = ("{" + unit.repeat(times)).getBytes(UTF_8);
    DeadLetter letter =
        DeadLetter.of(
                new UUID(1, 2),
                null,
                "invalid",
                "",
                Instant.EPOCH,
                "topic",
                "k".repeat(2_000_000),
                original)
            .fitted();

    assertThat(Json.write(letter).length).isLessThanOrEqualTo(DeadLetter.MAX_BYTES);
    assertThat(letter.canBeReplayed()).isEqualTo(whole);
    assertThat(letter.size()).isEqualTo(original.length);
    assertThat(letter.originalBytes())
        .isEqualTo(
            Arrays.copyOf(
                original, whole ? original.length : letter.original().getBytes(UTF_8).length));
  }

  @Test
  void keepsTextReadableAndNullAsNull() {
    assertThat(throughKafka("{\"é\": \n".getBytes(UTF_8)).original()).isEqualTo("{\"é\": \n");
    assertThat(throughKafka(null).originalBytes()).isNull();
  }
}
