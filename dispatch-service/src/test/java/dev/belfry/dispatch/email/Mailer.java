package dev.belfry.dispatch.email;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Variant;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import dev.belfry.settings.SettingsLoader;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** An email transport, opened from settings as the engine opens it. */
record Mailer(Transport transport) implements AutoCloseable {
  static final String TO = "ada@example.com";

  /** The arguments are further keys of the {@code smtp} and {@code email} sections, in YAML. */
  static Mailer open(Vertx vertx, Path folder, int port, String smtp, String email)
      throws IOException {
    String yaml =
        """
        belfry:
          public-url: https://push.example.com
          preferences: {unsubscribe-secret: only-for-this-test-and-no-install}
          smtp: {host: 127.0.0.1, port: %d, %s}
          apps: {standard: {email: {from: 'Café "Sam" <hello@example.com>', %s}}}
        """
            .formatted(port, smtp, email);
    Settings settings =
        SettingsLoader.load(Files.writeString(folder.resolve("b.yaml"), yaml), Map.of());
    App app = settings.app("standard").orElseThrow();
    return new Mailer(new EmailConnector(vertx, settings).credentials(app).get(0).opener().get());
  }

  Answer send(ObjectNode notification, Variant... variants) throws Exception {
    Delivery delivery =
        Samples.delivery(
            Samples.notification(notification),
            Device.of("d1", Address.of(Provider.EMAIL, TO)),
            variants.length == 0 ? null : List.of(variants));
    return transport.send(List.of(delivery), Samples.NOW).get(0).get(1, TimeUnit.MINUTES);
  }

  Answer sendAnything() throws Exception {
    return send(Samples.json("{'body': 'Hi'}"));
  }

  @Override
  public void close() {
    transport.close();
  }
}
