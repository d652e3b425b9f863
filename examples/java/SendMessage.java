import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Sender;
import dev.belfry.contract.Topics;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Tells a user about a chat message, through Kafka. */
public final class SendMessage {
  public static void main(String[] arguments) throws Exception {
    if (arguments.length != 4) {
      System.err.println("Usage: SendMessage BROKERS APP USER TEXT");
      System.exit(2);
    }
    String user = arguments[2];
    Notification notification =
        Notification.builder()
            // Use your message's own id: publishing it again then sends nothing twice.
            .id("message-" + UUID.randomUUID())
            .app(arguments[1])
            .to(Audience.of(user))
            .category("chat-message")
            .thread("conversation-456")
            .sender(new Sender("user-7", "Sam", null))
            .body(arguments[3])
            .link("myapp://chat/456")
            .build();
    byte[] json = Json.write(notification);
    // Kafka cannot answer, so make Belfry's check here. It throws with the field's name.
    NotificationReader.read(json);

    Map<String, Object> settings = Map.of("bootstrap.servers", arguments[0], "acks", "all");
    ByteArraySerializer bytes = new ByteArraySerializer();
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(settings, bytes, bytes)) {
      // Any key will do. The user's id keeps their notifications in order.
      producer.send(new ProducerRecord<>(Topics.NOTIFICATIONS, user.getBytes(UTF_8), json)).get();
    }
    System.out.println(notification.id());
  }
}
