package dev.belfry.kit.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.belfry.contract.Json;
import dev.belfry.contract.pipeline.Carrier;
import dev.belfry.contract.pipeline.Message;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the JSON of records that carry a message. In a broadcast one after another
 * carries the same, so each thread keeps the last message's bytes and handles only what follows
 * them. The JSON is what {@link Json} would read and write.
 */
final class Carriers {
  private static final byte[] OPENING = "{\"message\":".getBytes(UTF_8);
  private static final ThreadLocal<Carriers> OF_THREAD = ThreadLocal.withInitial(Carriers::new);

  /** Leaves the message out when it writes, and puts the thread's last one in when it reads. */
  private static final ObjectMapper REST_WRITER =
      Json.mapper().copy().addMixIn(Carrier.class, WithoutMessage.class);

  private static final ObjectMapper REST_READER =
      Json.mapper()
          .copy()
          .registerModule(
              new SimpleModule("last message").addDeserializer(Message.class, new LastMessage()));

  private @Nullable Message message;

  /** The opening, the message and a comma. Absent until the message has come twice in a row. */
  private byte @Nullable [] head;

  @JsonIgnoreProperties("message")
  private interface WithoutMessage {}

  private static final class LastMessage extends JsonDeserializer<Message> {
    @Override
    public Message deserialize(JsonParser json, DeserializationContext context) throws IOException {
      throw JsonMappingException.from(json, "A record has two messages");
    }

    @Override
    public Object getAbsentValue(DeserializationContext context) {
      return requireNonNull(OF_THREAD.get().message);
    }
  }

  private Carriers() {}

  static byte[] write(Carrier record) {
    byte[] head = OF_THREAD.get().headFor(record.message());
    if (head == null) {
      return Json.write(record);
    }
    try {
      byte[] rest = REST_WRITER.writeValueAsBytes(record);
      byte[] whole = Arrays.copyOf(head, head.length + rest.length - 1);
      System.arraycopy(rest, 1, whole, head.length, rest.length - 1);
      return whole;
    } catch (JsonProcessingException e) {
      return Json.write(record);
    }
  }

  static <T> T read(byte[] bytes, Class<T> type) {
    Carriers last = OF_THREAD.get();
    byte[] head = last.head;
    if (head != null
        && bytes.length > head.length
        && Arrays.equals(head, 0, head.length, bytes, 0, head.length)) {
      byte[] rest = Arrays.copyOfRange(bytes, head.length - 1, bytes.length);
      rest[0] = '{';
      try {
        return REST_READER.readValue(rest, type);
      } catch (IOException e) {
        // This says what is wrong without quoting the record.
        return Json.read(bytes, type);
      }
    }
    T record = Json.read(bytes, type);
    if (record instanceof Carrier carrier && carrier.message() != null) {
      last.headFor(carrier.message());
    }
    return record;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing the content would cost what this saves.
  private byte @Nullable [] headFor(Message next) {
    if (next != message || head == null) {
      boolean again = message != null && Objects.equals(message.id(), next.id());
      message = next;
      head = again ? head(next) : null;
    }
    return head;
  }

  private static byte[] head(Message message) {
    byte[] json = Json.write(message);
    return ByteBuffer.allocate(OPENING.length + json.length + 1)
        .put(OPENING)
        .put(json)
        .put((byte) ',')
        .array();
  }
}
