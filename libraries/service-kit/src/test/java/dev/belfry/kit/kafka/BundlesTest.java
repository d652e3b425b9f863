package dev.belfry.kit.kafka;

import static dev.belfry.kit.Carriers.delivery;
import static dev.belfry.kit.Carriers.message;
import static dev.belfry.kit.Carriers.phone;
import static dev.belfry.kit.Carriers.recipient;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.belfry.contract.Address;
import dev.belfry.contract.Audience;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.kit.Carriers;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Carrier;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Resume;
import dev.belfry.pipeline.codec.Bundles;
import dev.belfry.pipeline.codec.Load;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BundlesTest {
  /** The first two differ only in their text, as a held message may from its first version. */
  private static final List<Message> MESSAGES =
      List.of(message("a", "Hi"), message("a", "Hi,\n\"you\" 🔔"), message("b", "Hi"));

  private record Sent(Carrier first, Load load, List<? extends Carrier> read, Header parent) {}

  @Property(seed = "1", tries = 100)
  void anyRunOfDeliveriesReadsBackInEachUsersOrder(
      @ForAll @Size(max = 400) List<@IntRange(max = 9999) Integer> picks,
      @ForAll @IntRange(min = 1, max = 3) int partitions) {
    List<Delivery> deliveries = picks.stream().map(BundlesTest::variedDelivery).toList();

    List<Sent> sent = bundle(deliveries, partitions, carrier -> null);

    assertThat(sent).allMatch(record -> record.load.items() == record.read.size());
    assertThat(
            sent.stream()
                .<Carrier>flatMap(record -> record.read.stream())
                .collect(groupingBy(Carrier::key)))
        .isEqualTo(deliveries.stream().collect(groupingBy(Carrier::key)));
  }

  @Test
  void aBroadcastTravelsInFullBundlesThatShareTheirMessage() {
    List<Sent> sent = bundle(crowd(250, "Hi", 1), 1, carrier -> null);

    assertThat(sent).extracting(record -> record.read.size()).containsExactly(100, 100, 50);
    assertThat(sent.get(0).read.get(99).message()).isSameAs(sent.get(0).read.get(0).message());
  }

  @ParameterizedTest
  @CsvSource({"60000, 1", "2, 500"})
  void longMessagesAndManyDevicesMakeSmallerBundles(int characters, int devices) {
    List<Recipient> crowd = crowd(30, "x".repeat(characters), devices);

    List<Sent> sent = bundle(crowd, 1, carrier -> null);

    assertThat(sent)
        .allMatch(record -> record.load.bytes() <= Bundler.MOST_BYTES)
        .hasSizeGreaterThan(5);
    assertThat(sent.stream().<Carrier>flatMap(record -> record.read.stream()))
        .containsExactlyElementsOf(crowd);
  }

  @Test
  void aLargeMessageIsWrittenOnceForSeveralRecipients() {
    List<Recipient> crowd = crowd(100, "x".repeat(500_000), 1);

    List<Sent> sent = bundle(crowd, 1, carrier -> null);

    assertThat(sent)
        .allMatch(record -> record.load.bytes() <= Bundler.MOST_BYTES_OF_LARGE)
        .hasSizeLessThan(20);
    assertThat(sent.stream().<Carrier>flatMap(record -> record.read.stream()))
        .containsExactlyElementsOf(crowd);
  }

  @Test
  void largeMessagesThatDifferTravelAloneEvenInARush() {
    List<Recipient> all = new ArrayList<>(crowd(196, "Hi", 1));
    for (int n = 0; n < 4; n++) {
      all.add(0, recipient(message("large-" + n, "x".repeat(200_000)), "sam", 1));
    }

    assertThat(bundle(all, 1, carrier -> null).subList(0, 3))
        .allMatch(record -> record.read.size() == 1);
  }

  @ParameterizedTest
  @CsvSource({"199, 199", "200, 10"})
  void differentMessagesShareARecordOnlyInARush(int count, int records) {
    List<Request> requests =
        IntStream.range(0, count)
            .mapToObj(
                n ->
                    new Request(
                        message("n" + n, "Hi"),
                        Audience.of("user-" + n),
                        n % 2 == 0
                            ? null
                            : new Resume.Retry(
                                "d", Provider.FCM, Carriers.PLAIN, Attempt.FIRST, false)))
            .toList();

    List<Sent> sent = bundle(requests, 1, carrier -> null);

    assertThat(sent).hasSize(records);
    assertThat(sent.stream().<Carrier>flatMap(record -> record.read.stream()))
        .containsExactlyElementsOf(requests);
  }

  @Test
  void aBundleHasOneTraceParent() {
    Header traced = new RecordHeader("traceparent", new byte[] {1});

    List<Sent> sent =
        bundle(crowd(5, "Hi", 1), 1, carrier -> carrier.user().equals("user-2") ? traced : null);

    assertThat(sent)
        .extracting(record -> record.read.size(), Sent::parent)
        .containsExactly(tuple(2, null), tuple(1, traced), tuple(2, null));
  }

  @Test
  void oneThatStandsAloneIsPlainJson() {
    Delivery alone = delivery(MESSAGES.get(0), "sam");
    List<byte[]> values = new ArrayList<>();
    Bundler bundler = new Bundler(1, topic -> 1, (first, value, parent) -> values.add(value));

    bundler.add(alone, null);
    bundler.finish();

    assertThat(values).containsExactly(Json.write(alone));
  }

  /** Bundles wait in Kafka through an upgrade, so this text must always open. */
  @Test
  void aStoredBundleOpensWhole() {
    String stored =
        """
        [{"message":{"app":"demo","id":"a","content":{"kind":"alert","body":"Hi","urgency":"normal"},"lane":"bulk",\
        "acceptedAt":"2026-01-15T12:00:00.123Z","dueAt":"2026-01-15T12:00:00.123Z"},"user":"ann",DEVICE,\
        "presentation":{"quiet":false},"attempt":{"failures":0,"replays":0},"followed":false},
        {"user":"bob",DEVICE,"presentation":{"badge":3,"quiet":false},"followed":true},
        {"user":"cy",DEVICE,"followed":false}]"""
            .replace(
                "DEVICE",
                "\"device\":{\"id\":\"d\",\"address\":{\"provider\":\"fcm\",\"token\":\"t\"},\"kind\":\"alert\"}");
    Message message = MESSAGES.get(0);
    Device device = Device.of("d", Address.of(Provider.FCM, "t"));
    List<Delivery> expected =
        List.of(
            new Delivery(message, "ann", device, Carriers.PLAIN, Attempt.FIRST, false),
            new Delivery(
                message,
                "bob",
                device,
                new Presentation(null, null, 3, false),
                Attempt.FIRST,
                true),
            new Delivery(message, "cy", device, Carriers.PLAIN, Attempt.FIRST, false));

    assertThat(Bundles.read(stored.getBytes(UTF_8), Delivery.class)).isEqualTo(expected);
    assertThat(new String(Bundles.write(expected), UTF_8)).isEqualTo(stored);
  }

  @Test
  void aBundleThatIsCutAnywhereIsRefusedWithoutItsText() {
    byte[] whole = Bundles.write(crowd(3, "A secret", 1));

    for (int length = 1; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> Bundles.read(cut, Recipient.class))
          .hasMessageStartingWith("Not a readable Recipient")
          .hasMessageNotContaining("secret");
    }
  }

  private static List<Recipient> crowd(int users, String body, int devices) {
    Message message = message("broadcast", body);
    return IntStream.range(0, users)
        .mapToObj(n -> recipient(message, "user-" + n, devices))
        .toList();
  }

  private static Delivery variedDelivery(int pick) {
    String user = "user-" + pick % 7;
    return new Delivery(
        MESSAGES.get(Math.max(0, pick % 11 - 8)),
        pick % 13 == 0 ? null : user,
        phone(user),
        new Presentation(pick % 2 == 0 ? null : "ding", null, pick % 3 == 0 ? pick : null, false),
        new Attempt(pick % 5 / 4, null, 0),
        pick % 17 == 0);
  }

  private static List<Sent> bundle(
      List<? extends Carrier> carriers, int partitions, Function<Carrier, Header> parents) {
    List<Sent> sent = new ArrayList<>();
    Bundler bundler =
        new Bundler(
            carriers.size(),
            topic -> partitions,
            (first, value, parent) ->
                sent.add(
                    new Sent(
                        first,
                        Bundles.load(value),
                        Bundles.read(value, first.getClass()),
                        parent)));
    carriers.forEach(carrier -> bundler.add(carrier, parents.apply(carrier)));
    bundler.finish();
    return sent;
  }
}
