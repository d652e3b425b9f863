package dev.belfry.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.token.devices.DeviceJson;
import dev.belfry.token.devices.StoredDevice;
import dev.belfry.token.registration.Registration;

/** What must hold of every registration that is let through to the store. */
public final class Registrations {
  private Registrations() {}

  public static void checkReadsBack(Registration device) {
    ObjectNode shown =
        DeviceJson.whole(
            new StoredDevice(
                device.id(),
                device.user(),
                device.address(),
                device.traits(),
                Apps.NOW,
                Apps.NOW,
                null));
    String text = new String(Json.write(shown), UTF_8);
    assertThat(text.replace("\\\\", ""))
        .as("with nothing that PostgreSQL refuses")
        .doesNotContain("\\u0000", "\\uD");
    String attributes = device.traits().attributes();
    if (attributes != null) {
      assertThat(text).contains(attributes);
    }
  }
}
