package dev.belfry.contract;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes instants as ISO 8601. Doing so costs more than the rest of a small record, and
 * the records of a batch share a few, so the latest are remembered.
 */
final class Timestamps {
  private static final int SLOTS = 256;

  private record Stamp(Instant instant, String text) {}

  // Stamps are immutable, so a race only costs a miss.
  private final @Nullable Stamp[] byInstant = new Stamp[SLOTS];
  private final @Nullable Stamp[] byText = new Stamp[SLOTS];

  private Timestamps() {}

  static SimpleModule module() {
    Timestamps stamps = new Timestamps();
    return new SimpleModule("timestamps")
        .addSerializer(
            Instant.class,
            new JsonSerializer<>() {
              @Override
              public void serialize(Instant instant, JsonGenerator json, SerializerProvider context)
                  throws IOException {
                json.writeString(stamps.text(instant));
              }
            })
        .addDeserializer(
            Instant.class,
            new JsonDeserializer<>() {
              @Override
              public Instant deserialize(JsonParser json, DeserializationContext context)
                  throws IOException {
                try {
                  return stamps.instant(json.getText());
                } catch (DateTimeParseException e) {
                  throw context.weirdStringException(
                      json.getText(), Instant.class, "not an ISO 8601 instant");
                }
              }
            });
  }

  private String text(Instant instant) {
    int slot =
        Math.floorMod(instant.getEpochSecond() * 1000 + instant.getNano() / 1_000_000, SLOTS);
    Stamp stamp = byInstant[slot];
    if (stamp == null || !stamp.instant.equals(instant)) {
      stamp = new Stamp(instant, instant.toString());
      byInstant[slot] = stamp;
    }
    return stamp.text;
  }

  private Instant instant(String text) {
    int slot = Math.floorMod(text.hashCode(), SLOTS);
    Stamp stamp = byText[slot];
    if (stamp == null || !stamp.text.equals(text)) {
      stamp = new Stamp(Instant.parse(text), text);
      byText[slot] = stamp;
    }
    return stamp.instant;
  }
}
