package dev.belfry.kit.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Json;
import dev.belfry.contract.pipeline.Carrier;
import dev.belfry.contract.pipeline.Message;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Gathers carriers into {@link Bundles}. Those in a bundle have one message and belong in one
 * partition, so each user's records stay in their order.
 */
final class Bundler {
  static final int MOST_ITEMS = 100;

  /** Counted as if each had its own copy of the message. */
  static final int MOST_BYTES = 256 << 10;

  /** Takes a finished record, which has its first carrier's topic and key. */
  interface Sender {
    void send(Carrier first, byte[] value, @Nullable Header parent);
  }

  private record Open(List<Carrier> carriers, @Nullable Header parent) {}

  private final ToIntFunction<String> partitions;
  private final Sender sender;
  private final Map<TopicPartition, Open> open = new LinkedHashMap<>();

  Bundler(ToIntFunction<String> partitions, Sender sender) {
    this.partitions = partitions;
    this.sender = sender;
  }

  /** {@code parent} is its trace header. */
  void add(Carrier carrier, @Nullable Header parent) {
    TopicPartition place = place(carrier);
    Open bundle = open.get(place);
    if (bundle != null && takes(bundle, carrier, parent)) {
      bundle.carriers.add(carrier);
      return;
    }
    if (bundle != null) {
      send(bundle);
    }
    open.put(place, new Open(new ArrayList<>(List.of(carrier)), parent));
  }

  void finish() {
    open.values().forEach(this::send);
    open.clear();
  }

  private static boolean takes(Open bundle, Carrier next, @Nullable Header parent) {

    Message message = bundle.carriers.get(0).message();
    return bundle.carriers.size() < MOST_ITEMS
        && message.id().equals(next.notificationId())
        && message.equals(next.message())
        && Objects.equals(bundle.parent, parent);
  }

  private void send(Open bundle) {
    List<Carrier> carriers = bundle.carriers;
    Carrier first = carriers.get(0);
    if (carriers.size() == 1) {
      sender.send(first, Json.write(first), bundle.parent);
      return;
    }
    byte[] value = Bundles.write(carriers);
    long parts = Math.min(carriers.size(), Bundles.load(value).bytes() / MOST_BYTES + 1);
    if (parts == 1) {
      sender.send(first, value, bundle.parent);
      return;
    }
    int each = (int) (carriers.size() / parts);
    for (int from = 0; from < carriers.size(); from += each) {
      send(new Open(carriers.subList(from, Math.min(carriers.size(), from + each)), bundle.parent));
    }
  }

  /** Where Kafka's producer puts a record with this key. */
  private TopicPartition place(Carrier carrier) {
    String topic = carrier.topic();
    int hash = Utils.toPositive(Utils.murmur2(carrier.key().getBytes(UTF_8)));
    return new TopicPartition(topic, hash % partitions.applyAsInt(topic));
  }
}
