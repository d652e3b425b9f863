package dev.belfry.pipeline.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import org.junit.jupiter.api.Test;

/** The content's own reader and writer must keep up with the record's fields. */
class ContentJsonTest {
  private static final ObjectMapper MAPPER =
      Json.mapper().copy().registerModule(ContentJson.module());

  /** A value for each field that is not text. */
  private static final JsonNode VALUES =
      Json.parse(
          """
          {"to": {"users": ["ann"]}, "kind": "voip", "variables": {"a": 1.50}, "localization": {"bodyKey": "k"},
           "sender": {"id": "7"}, "group": {"id": "8"}, "data": {"b": [null, 12345678901234567890.10]},
           "urgency": "low", "soundVolume": 0.5, "badge": 3, "ttl": 60, "sendAt": "2026-01-15T12:00:00Z",
           "sendAtLocal": "2026-01-15T09:00:00", "route": {"channels": ["sms"], "mode": "all"},
           "liveActivity": {"event": "end"}, "apns": {"c": 1}, "fcm": {"d": 2}, "expo": {"e": 3}}
          """
              .getBytes(UTF_8));

  @Test
  void everyFieldIsReadAndWrittenAsByReflection() throws IOException {
    ObjectNode fields = Json.object();
    for (RecordComponent field : Notification.class.getRecordComponents()) {
      String name = field.getName();
      fields.set(
          name,
          field.getType() == String.class
              ? fields.textNode(name + " \"🔔\"\n")
              : VALUES.required(name));
    }
    Notification full = Json.read(Json.write(fields), Notification.class);

    assertThat(MAPPER.writeValueAsBytes(full)).isEqualTo(Json.write(full));
    assertThat(Json.write(MAPPER.readValue(Json.write(full), Notification.class)))
        .isEqualTo(Json.write(full));
  }

  @Test
  void nullsAndALaterVersionsFieldsAreIgnored() throws IOException {
    String json = "{\"later\": {\"body\": [1]}, \"data\": null, \"body\": \"Hi\"}";

    assertThat(MAPPER.readValue(json, Notification.class))
        .isEqualTo(Notification.builder().body("Hi").build());
  }
}
