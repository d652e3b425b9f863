package dev.belfry.contract;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What intake accepts, the later stages can read. The rest is refused by field. */
class ExtremeValuesTest {
  static Stream<String> outsized() {
    return Stream.of(
        "10e2147483647",
        "1e2147483648",
        "1e-2147483647",
        "0e999999999",
        "1e10000",
        "1".repeat(998) + "e1",
        "1".repeat(1001),
        "0." + "1".repeat(400_000));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("outsized")
  void aNumberThatCannotBeCarriedIsRefusedWhereverItStands(String number) {
    Map.of(
            "'data':{'a':[0,{'n':N}]}", "data.a[1].n",
            "'template':'t','variables':{'n':N}", "variables.n",
            "'apns':{'aps':{'badge':N}}", "apns.aps.badge",
            "'fcm':{'n':N}", "fcm.n",
            "'expo':{'n':N}", "expo.n",
            "'liveActivity':{'event':'end','contentState':{'n':N}}", "liveActivity.contentState.n",
            "'localization':{'bodyKey':'K','bodyArgs':[N]}", "localization.bodyArgs[0]",
            "'soundVolume':N", "soundVolume",
            "'thread':N", "thread")
        .forEach((fields, field) -> assertRefused(request(fields.replace("N", number)), field));
    assertRefused(
        json("{'body':'Hi','to':{'segment':{'n':" + number + "}}}").getBytes(UTF_8),
        "to.segment.n");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("outsized")
  void theDocumentAroundSuchANumberStillSaysWhoseItIs(String number) {
    byte[] request = request("'data':{'n':" + number + "},'app':'shop'");

    assertThat(Json.parse(request).path("app").asText()).isEqualTo("shop");
    assertThat(Json.write(Json.parse(request))).isEqualTo(request);
  }

  @Property(tries = 1000, seed = "2")
  void aNumberIsRefusedOrKeepsItsValueAndItsPrecision(@ForAll("numbers") String number) {
    byte[] request = request("'data':{'n':" + number + "}");
    BigDecimal exact = new BigDecimal(number);
    if (!Json.parse(request).at("/data/n").isNumber()) {
      assertThat(number.length() > 990 || Math.abs(exact.scale()) > 8000).isTrue();
      assertRefused(request, "data.n");
      return;
    }
    Notification carried =
        Json.read(Json.write(NotificationReader.read(request)), Notification.class);

    assertThat(carried.data().path("n").decimalValue()).isEqualTo(exact);
    assertThat(NotificationReader.read(Json.write(carried))).isEqualTo(carried);
  }

  @Provide
  Arbitrary<String> numbers() {
    Arbitrary<String> digits =
        Combinators.combine(
                Arbitraries.strings().numeric().ofLength(1),
                Arbitraries.of(0, 0, 1, 9, 18, 499, 990, 993, 995, 997, 998, 999))
            .as(String::repeat);
    return Combinators.combine(
            Arbitraries.of("1", "-9"),
            digits,
            Arbitraries.of("", ".0", ".5"),
            digits,
            Arbitraries.of("", "e0", "e1", "e-7", "E+400", "e-1000", "e9999", "e-9999"))
        .as((start, whole, point, fraction, end) -> start + whole + point + fraction + end);
  }

  @Test
  void aNumberThatTheFirstReleaseStoredAndCouldNotReadIsGivenAsText() {
    assertThat(Json.readStored("{\"n\":1.0E+2147483648,\"m\":1.50}"))
        .hasToString("{\"n\":\"1.0E+2147483648\",\"m\":1.50}");
    assertThat(Json.readStored("{\"n\":1E+99999}")).hasToString("{\"n\":1E+99999}");
  }

  @Test
  void aNameIsMeasuredAsTheLaterStagesReadIt() {
    String request = new String(request("'data':{'a':{'" + "語".repeat(20_000) + "':1}}"), UTF_8);

    assertRefused(request.getBytes(UTF_16), "data.a");
    assertRefused(request.getBytes(UTF_8), "data.a");
  }

  @Test
  void namesThatWouldBecomeOneAreRefused() {
    String request = new String(request("'data':{'a\\ud83d':1,'a\\ud83e':2}"), UTF_8);

    assertRefused(request.getBytes(UTF_16), "data.a\ufffd");
  }

  @Test
  void devicesWhoseHashCodesCollideAreStillEachToldOnce() {
    String devices =
        IntStream.range(0, 8000)
            .mapToObj(n -> Integer.toBinaryString(4096 + n % 4000))
            .map(bits -> bits.replace("0", "Aa").replace("1", "BB"))
            .map("{'provider':'fcm','token':'%s'}"::formatted)
            .collect(Collectors.joining(","));
    Notification request =
        NotificationReader.read(
            json("{'body':'Hi','to':{'devices':[" + devices + "]}}").getBytes(UTF_8));

    assertThat(((Audience.Devices) request.to()).devices()).hasSize(4000);
  }

  private static String json(String text) {
    return text.replace('\'', '"');
  }

  private static byte[] request(String fields) {
    return json("{'to':{'users':['u']},'body':'Hi'," + fields + "}").getBytes(UTF_8);
  }

  private static void assertRefused(byte[] request, String field) {
    assertThatThrownBy(() -> NotificationReader.read(request))
        .isInstanceOfSatisfying(InvalidInput.class, e -> assertThat(e.field()).isEqualTo(field));
  }
}
