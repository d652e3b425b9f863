package dev.belfry.dispatch.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryAfterTest {
  @ParameterizedTest
  @CsvSource({
    "120,                             PT2M",
    "' 0 ',                           PT0S",
    "'Thu, 01 Jan 1970 00:01:30 GMT', PT90S",
    "'Wed, 31 Dec 1969 23:00:00 GMT', PT0S",
    "-5,                              PT7S",
    "soon,                            PT7S",
    ",                                PT7S"
  })
  void readsSecondsAndDates(String header, Duration wait) {
    assertThat(RetryAfter.parse(header, Instant.EPOCH, Duration.ofSeconds(7))).isEqualTo(wait);
  }
}
