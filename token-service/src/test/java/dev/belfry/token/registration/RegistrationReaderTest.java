package dev.belfry.token.registration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Fields;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.token.Apps;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistrationReaderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'provider':'apns','token':'{length=32,bytes=0x17b5...3bc0}' | token",
        "'provider':'apns','token':''                                | token",
        "'provider':'apns','token':'<ab12 cd34>'                     | token",
        "'provider':'inbox','token':'ab'                             | provider",
        "'provider':'fcm','token':'t','kind':'voip'                  | kind",
        "'provider':'apns','token':'ab','activityId':'order-1'       | activityId",
        "'provider':'apns','token':'ab','platform':'android'         | platform",
        "'provider':'apns','token':'ab','bundleId':'com.other.app'   | bundleId",
        "'provider':'apns','token':'ab','timeZone':'Mars/Olympus'    | timeZone",
        "'provider':'apns','token':'ab','locale':'German'            | locale",
        "'provider':'apns','token':'ab','attributes':{'a':[1]}       | attributes.a",
        "'provider':'apns','token':'ab','attributes':{'a':'\\u0000'} | attributes.a",
        "'provider':'web-push','token':'https://push.test/1'         | keys"
      })
  void namesTheFieldAtFault(String fields, String field) {
    assertThatExceptionOfType(InvalidInput.class)
        .isThrownBy(() -> read(fields))
        .extracting(InvalidInput::field)
        .isEqualTo(field);
  }

  @ParameterizedTest
  @CsvSource({
    "pt_br, pt-BR",
    "DE, de",
    "en_US.UTF-8, en-US",
    "en_US@rg=gbzzzz, en-US",
    "zh_CN_#Hans, zh-CN",
    "zh-hant-tw, zh-Hant-TW",
    "en-US-u-mu-celsius, en-US"
  })
  void readsLocalesAsPhonesSpellThem(String written, String tag) {
    assertThat(Locales.tag("locale", written)).isEqualTo(tag);
  }

  @Test
  void spellingsOfOneTokenAreOneDevice() {
    assertThat(read("'provider':'APNS','token':' AB12 '").id())
        .isEqualTo(read("'provider':'apns','token':'ab12'").id());
  }

  @Test
  void boundsAttributes() {
    String attributes =
        IntStream.range(0, 10)
            .mapToObj(n -> "'a%d':'%s'".formatted(n, "x".repeat(500)))
            .collect(Collectors.joining(","));

    assertThatThrownBy(() -> read("'provider':'fcm','token':'t','attributes':{" + attributes + "}"))
        .hasMessage("attributes must be at most 4096 bytes of JSON");
  }

  private static Registration read(String fields) {
    JsonNode body = Json.parse(("{" + fields + "}").replace('\'', '"').getBytes(UTF_8));
    return RegistrationReader.read(
        Apps.DEMO, "ann", Fields.of(body, "", RegistrationReader.FIELDS));
  }
}
