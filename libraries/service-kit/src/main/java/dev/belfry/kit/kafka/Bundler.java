package dev.belfry.kit.kafka;

import dev.belfry.kit.channels.ClientProperties;
import dev.belfry.pipeline.Carrier;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.codec.Bundles;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Gathers carriers into {@link Bundles}. Those in a bundle belong in one partition, so each user's
 * records stay in their order.
 */
final class Bundler {

  /**
   * Different messages share a record only in a rush, and few at that: lag is counted in records.
   */
  private static final int RUSH = 200;

  private static final int MOST_MIXED = 20;

  /** Counted as if each had its own copy of the message. */
  static final int MOST_BYTES = 256 << 10;

  /**
   * The same for a message too large for two of it to fit, which would else be written and read
   * once for each recipient. One record may be this large anyway, so no stage needs more memory.
   */
  static final int MOST_BYTES_OF_LARGE = ClientProperties.MAX_RECORD_BYTES;

  /** What a bundle may add to one copy of a large message. */
  private static final int MOST_BESIDE_LARGE = 64 << 10;

  /** Takes a finished record, which has its first carrier's topic and key. */
  interface Sender {
    void send(Carrier first, byte[] value, @Nullable Header parent);
  }

  private record Open(List<Carrier> carriers, @Nullable Header parent) {}

  private final ToIntFunction<String> partitions;
  private final Sender sender;
  private final int mostMixed;
  private final Map<TopicPartition, Open> open = new LinkedHashMap<>();

  /** {@code count} is how many it will be given. */
  Bundler(int count, ToIntFunction<String> partitions, Sender sender) {
    this.mostMixed = count < RUSH ? 1 : MOST_MIXED;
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

  private boolean takes(Open bundle, Carrier next, @Nullable Header parent) {
    Message message = bundle.carriers.get(0).message();
    boolean same = message.id().equals(next.notificationId()) && message.equals(next.message());
    return bundle.carriers.size() < (same ? Bundles.MOST_ITEMS : mostMixed)
        && Objects.equals(bundle.parent, parent);
  }

  private void send(Open bundle) {
    List<Carrier> carriers = bundle.carriers;
    Carrier first = carriers.get(0);
    byte[] value = Bundles.write(carriers);
    long parts = carriers.size() == 1 ? 1 : Math.min(carriers.size(), parts(first, value));
    if (parts == 1) {
      sender.send(first, value, bundle.parent);
      return;
    }
    int each = (int) (carriers.size() / parts);
    for (int from = 0; from < carriers.size(); from += each) {
      send(new Open(carriers.subList(from, Math.min(carriers.size(), from + each)), bundle.parent));
    }
  }

  private static long parts(Carrier first, byte[] bundle) {
    long asCopies = Bundles.load(bundle).bytes();
    if (asCopies < MOST_BYTES) {
      return 1;
    }
    int alone = Bundles.write(List.of(first)).length;
    boolean large = alone > MOST_BYTES / 2 && alone < MOST_BYTES_OF_LARGE / 2;
    return large
        ? Math.max(asCopies / MOST_BYTES_OF_LARGE, (bundle.length - alone) / MOST_BESIDE_LARGE) + 1
        : asCopies / MOST_BYTES + 1;
  }

  private TopicPartition place(Carrier carrier) {
    return Publisher.place(carrier.topic(), carrier.key(), partitions.applyAsInt(carrier.topic()));
  }
}
