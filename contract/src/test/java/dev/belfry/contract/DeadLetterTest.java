package dev.belfry.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.UUID;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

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

  @Test
  void keepsTextReadableAndNullAsNull() {
    assertThat(throughKafka("{\"é\": \n".getBytes(UTF_8)).original()).isEqualTo("{\"é\": \n");
    assertThat(throughKafka(null).originalBytes()).isNull();
  }
}
