package dev.belfry.benchmarks.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/** The one message that every measurement sends, so that all carry the same bytes to the sink. */
final class Chat {
  static final String TITLE = "Fitness Squad";
  static final String BODY = "Who's coming to the gym tonight? We meet at seven.";
  static final String CATEGORY = "chat-message";
  static final String THREAD = "conv-456";
  static final String LINK = "myapp://chat/456";

  private static final String FIELDS =
      "\"app\":\"%s\",\"category\":\"%s\",\"thread\":\"%s\",\"title\":\"%s\",\"body\":\"%s\",\"link\":\"%s\",\"data\":{\"screen\":\"Chat\"}"
          .formatted(Rig.APP, CATEGORY, THREAD, TITLE, BODY, LINK);

  private Chat() {}

  /** Ids as a backend would make them, in no order. */
  static String newId() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return new UUID(random.nextLong(), random.nextLong()).toString();
  }

  static String user(int number) {
    return "user-" + (10_000_000 + number);
  }

  static byte[] to(String user, String id, String furtherFields) {
    return request(id, "{\"users\":[\"" + user + "\"]}" + furtherFields);
  }

  static byte[] toEveryone(String id) {
    return request(id, "{\"everyone\":true}");
  }

  /** What Belfry adds to the payload, for the bare libraries to send too. */
  static Map<String, String> data(String id) {
    return Map.of(
        "screen",
        "Chat",
        "notificationId",
        id,
        "category",
        CATEGORY,
        "link",
        LINK,
        "conversationId",
        THREAD);
  }

  private static byte[] request(String id, String to) {
    return ("{\"id\":\"" + id + "\",\"to\":" + to + "," + FIELDS + "}").getBytes(UTF_8);
  }
}
