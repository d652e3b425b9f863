package dev.belfry.pipeline.templates;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Channel;
import dev.belfry.pipeline.Variant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VariantsTest {
  private static final List<Variant> VARIANTS =
      List.of(
          variant(null, null, "default"),
          variant(Channel.SMS, null, "sms"),
          variant(null, "pt", "pt"),
          variant(Channel.EMAIL, "pt", "email pt"),
          variant(null, "pt-BR", "pt-BR"),
          variant(null, "zh-Hant", "zh-Hant"),
          variant(null, "fi", "fi"));

  @ParameterizedTest(name = "{0} in {1} gets {2}")
  @CsvSource({
    "PUSH,  ,           default",
    "PUSH,  de,         default",
    "SMS,   de,         sms",
    "PUSH,  pt-BR,      pt-BR",
    "PUSH,  PT_br,      pt-BR",
    "PUSH,  pt-PT,      pt",
    "EMAIL, pt-PT,      email pt",
    "EMAIL, pt-BR,      pt-BR",
    "SMS,   pt,         pt",
    "PUSH,  zh-Hant-TW, zh-Hant",
    "PUSH,  zh,         default",
    "PUSH,  fil,        default"
  })
  void picksByLanguageAndThenByChannel(Channel channel, String locale, String expected) {
    assertThat(Variants.pick(VARIANTS, channel, locale).body()).isEqualTo(expected);
  }

  private static Variant variant(Channel channel, String locale, String body) {
    return new Variant(channel, locale, null, null, body, null);
  }
}
