package dev.belfry.dispatch.payload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.Variant;
import dev.belfry.settings.App;
import dev.belfry.settings.CategorySettings;
import dev.belfry.settings.Settings;
import dev.belfry.settings.SettingsLoader;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** The fixtures' apps and time, and deliveries to render for them. */
public final class Samples {
  public static final Instant NOW = Instant.ofEpochSecond(1_800_000_000);
  public static final Path FOLDER = Path.of("src/test/resources/payloads");
  public static final Settings SETTINGS =
      SettingsLoader.load(FOLDER.resolve("apps.yaml"), Map.of());

  private Samples() {}

  public static App app(String name) {
    return SETTINGS.app(name).orElseThrow();
  }

  /** Reads JSON in which single quotes stand for double ones. */
  public static ObjectNode json(String text) {
    return (ObjectNode) Json.parse(text.replace('\'', '"').getBytes(UTF_8));
  }

  /** Reads a notification, which need not have an id or an audience. */
  public static Notification notification(ObjectNode fields) {
    fields.putIfAbsent("id", fields.textNode("n1"));
    fields.putIfAbsent("to", json("{'users': ['alice']}"));
    return NotificationReader.read(fields);
  }

  public static Delivery delivery(Notification content, Provider provider, String token) {
    return delivery(content, Device.of("d1", Address.of(provider, token)), null);
  }

  public static Delivery delivery(Notification content, Device device, List<Variant> variants) {
    Presentation presentation =
        Presentation.of(
            CategorySettings.of(app("standard").settings(), content.category()),
            content,
            null,
            false,
            content.badge());
    Message message =
        new Message("standard", "n1", content, Lane.EXPRESS, NOW, NOW, variants, null);
    return new Delivery(message, "alice", device, presentation, Attempt.FIRST, false);
  }
}
