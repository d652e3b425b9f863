package dev.belfry.kit.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Provider;
import dev.belfry.fuzz.Apps;
import dev.belfry.fuzz.Fuzz;
import dev.belfry.fuzz.Mutator;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.codec.Load;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BundlesFuzzTest {
  private static final Notification HI =
      Notification.builder().body("Hi").data(Json.object().put("n", 1)).build();
  private static final byte[] BUNDLE =
      InnerRecords.write(
          List.of(delivery(HI, "a", "ann"), delivery(HI, "a", "bob"), delivery(HI, "b", "cy")));

  /**
   * Measuring and splitting run outside the handling of a record's crash, so they may not throw.
   */
  @Test
  void aSpoiltBundleIsMeasuredAndSplitAndThenReadOrRefused() {
    Fuzz.run(
        1500,
        BundlesFuzzTest::spoilt,
        IllegalArgumentException.class,
        value -> {
          assertThatNoException()
              .isThrownBy(
                  () -> {
                    Load load =
                        new CarrierFormat<>(Delivery.class).load(InnerRecords.record(value));
                    assertThat(load.items()).isPositive();
                    assertThat(InnerRecords.split(value, Delivery.class)).isNotEmpty();
                  });
          List<Delivery> read;
          try {
            read = InnerRecords.read(value, Delivery.class);
          } catch (NullPointerException partMissing) {
            // To a stage it is the same: the record is set apart.
            throw new IllegalArgumentException(partMissing);
          }
          assertThat(read).isNotEmpty();
        });
  }

  /** The first release wrote such numbers, and its bundles may still be in Kafka. */
  @Test
  void aNumberThatCannotBeReadCostsOnlyItsOwnItem() {
    Fuzz.run(
        500,
        Mutator.ofJson("{'to': {'topic': 't'}, 'body': 'B', 'data': {'n': 1, 's': 'x'}}"),
        InvalidInput.class,
        body -> {
          Notification sound = NotificationReader.read(body);
          ObjectNode data = Json.object().put("n", new BigDecimal("10e2147483647"));
          List<Delivery> items =
              new ArrayList<>(List.of(delivery(sound, "a", "ann"), delivery(sound, "a", "bob")));
          int guilty = body.length % 3;
          items.add(guilty, delivery(sound.toBuilder().data(data).build(), "b", "cy"));

          List<byte[]> pieces = InnerRecords.split(InnerRecords.write(items), Delivery.class);

          assertThat(pieces).hasSize(3);
          assertThatThrownBy(() -> InnerRecords.read(pieces.get(guilty), Delivery.class))
              .hasMessageStartingWith("Not a readable Delivery");
          for (int other : new int[] {(guilty + 1) % 3, (guilty + 2) % 3}) {
            assertThat(Json.write(InnerRecords.read(pieces.get(other), Delivery.class).get(0)))
                .isEqualTo(Json.write(items.get(other)));
          }
        });
  }

  private static byte[] spoilt(Random random) {
    Mutator mutator = new Mutator(random);
    if (random.nextBoolean()) {
      return mutator.bytes(BUNDLE);
    }
    String[] lines = new String(BUNDLE, 1, BUNDLE.length - 2, UTF_8).split(",\n", -1);
    int guilty = random.nextInt(lines.length);
    lines[guilty] = mutator.values(Json.parse(lines[guilty].getBytes(UTF_8)));
    return ("[" + String.join(",\n", lines) + "]").getBytes(UTF_8);
  }

  private static Delivery delivery(Notification content, String id, String user) {
    return new Delivery(
        new Message("standard", id, content, Lane.BULK, Apps.NOW, Apps.NOW, null, null),
        user,
        Device.of("d", Address.of(Provider.FCM, "t")),
        new Presentation(null, null, null, false),
        Attempt.FIRST,
        false);
  }
}
