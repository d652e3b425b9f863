package dev.belfry.pipeline.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Notification;
import dev.belfry.pipeline.Request;
import org.junit.jupiter.api.Test;

class ContentTest {
  @Test
  void nullsAndALaterVersionsFieldsAreIgnored() {
    String json =
        """
        {"to": {"users": ["ann"]},
         "message": {"app": "a", "id": "n", "lane": "express",
                     "acceptedAt": "2026-01-15T12:00:00Z", "dueAt": "2026-01-15T12:00:00Z",
                     "content": {"later": {"body": [1]}, "data": null, "body": "Hi"}}}
        """;

    assertThat(Bundles.read(json.getBytes(UTF_8), Request.class).get(0).message().content())
        .isEqualTo(Notification.builder().body("Hi").build());
  }
}
