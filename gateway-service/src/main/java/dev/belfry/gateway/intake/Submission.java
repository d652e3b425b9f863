package dev.belfry.gateway.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Topics;
import dev.belfry.contract.pipeline.Ids;
import dev.belfry.kit.kafka.Publisher;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** A checked request from HTTP, in the form in which the intake reads it from Kafka. */
public final class Submission {
  static final String TRACEPARENT = "traceparent";

  /**
   * When HTTP took the request, in eight bytes of epoch milliseconds. By the broker's clock it
   * could seem to come after a cancellation that followed it.
   */
  static final String TAKEN_AT = "belfry-taken-at";

  private final String id;
  private final String key;
  private final byte[] value;

  /** Takes the document's text, which must already name the app and the id. */
  public Submission(String app, String id, Audience to, byte[] value) {
    this.id = id;
    // One user's requests share a partition, and so keep their order.
    this.key = app + "/" + keyWithinApp(id, to);
    this.value = value;
  }

  public String id() {
    return id;
  }

  /** Returns once Kafka has them all. */
  public static void publish(
      Publisher publisher,
      List<Submission> submissions,
      @Nullable String traceparent,
      Instant now) {
    byte[] takenAt = ByteBuffer.allocate(Long.BYTES).putLong(now.toEpochMilli()).array();
    List<Header> headers = new ArrayList<>(List.of(new RecordHeader(TAKEN_AT, takenAt)));
    if (traceparent != null && Arrival.isTraceparent(traceparent)) {
      headers.add(new RecordHeader(TRACEPARENT, traceparent.getBytes(UTF_8)));
    }
    publisher.publish(
        outbox ->
            submissions.forEach(
                each ->
                    outbox.send(
                        Topics.NOTIFICATIONS,
                        each.key,
                        each.value,
                        headers.toArray(Header[]::new))));
  }

  private static String keyWithinApp(String id, Audience to) {
    if (to instanceof Audience.Users listed && listed.users().size() == 1) {
      return listed.users().get(0);
    }
    if (to instanceof Audience.Devices listed && listed.devices().size() == 1) {
      return Ids.of(listed.devices().get(0).token()).toString();
    }
    return id;
  }
}
