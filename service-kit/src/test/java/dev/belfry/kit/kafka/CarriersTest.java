package dev.belfry.kit.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.contract.Address;
import dev.belfry.contract.Audience;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.contract.pipeline.Attempt;
import dev.belfry.contract.pipeline.Carrier;
import dev.belfry.contract.pipeline.Delivery;
import dev.belfry.contract.pipeline.Device;
import dev.belfry.contract.pipeline.Lane;
import dev.belfry.contract.pipeline.Message;
import dev.belfry.contract.pipeline.Presentation;
import dev.belfry.contract.pipeline.Recipient;
import dev.belfry.contract.pipeline.Request;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class CarriersTest {
  private static final Device PHONE =
      Device.of("phone", Address.of(Provider.APNS, "ab".repeat(32)));

  /** The first two differ only in their text, as a held message may from its first version. */
  private static final List<Message> MESSAGES =
      List.of(message("a", "Hi"), message("a", "Hi, \"you\" 🔔"), message("b", "Hi"));

  @Property(seed = "1", tries = 200)
  void anyRunOfRecordsIsPlainJsonAndReadsBack(
      @ForAll @Size(max = 30) List<@IntRange(max = 8) Integer> picks) {
    List<Carrier> records =
        picks.stream().map(pick -> carrier(MESSAGES.get(pick / 3), pick % 3)).toList();

    List<byte[]> written = records.stream().map(Carriers::write).toList();

    for (int at = 0; at < records.size(); at++) {
      assertThat(written.get(at)).isEqualTo(Json.write(records.get(at)));
      assertThat(Carriers.read(written.get(at), records.get(at).getClass()))
          .isEqualTo(records.get(at));
    }
  }

  @Test
  void aBroadcastsMessageIsParsedOnlyAtItsStart() {
    byte[] record = Json.write(carrier(message("broadcast", "Hi"), 1));

    List<Message> read =
        Stream.generate(() -> Carriers.read(record, Recipient.class).message()).limit(4).toList();

    assertThat(read.get(3)).isSameAs(read.get(2));
  }

  @Test
  void aBrokenRecordInABroadcastIsRefusedWithoutItsText() {
    byte[] record = Json.write(carrier(message("broadcast", "A secret"), 1));
    Carriers.read(record, Recipient.class);
    Carriers.read(record, Recipient.class);

    assertThatThrownBy(
            () -> Carriers.read(Arrays.copyOf(record, record.length - 2), Recipient.class))
        .hasMessageStartingWith("Not a readable Recipient")
        .hasMessageNotContaining("secret");
  }

  private static Carrier carrier(Message message, int stage) {
    return switch (stage) {
      case 0 -> new Request(message, Audience.of("sam"), null);
      case 1 -> new Recipient(message, "sam", List.of(PHONE), "Europe/Berlin", false, null);
      default ->
          new Delivery(
              message, null, PHONE, new Presentation(null, null, 3, false), Attempt.FIRST, false);
    };
  }

  private static Message message(String id, String body) {
    Instant at = Instant.parse("2026-01-15T12:00:00.123Z");
    return new Message(
        "demo", id, Notification.builder().body(body).build(), Lane.BULK, at, at, null, null);
  }
}
