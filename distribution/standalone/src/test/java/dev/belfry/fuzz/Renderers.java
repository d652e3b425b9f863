package dev.belfry.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.Channel;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.connectors.Connectors;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Unsendable;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.settings.App;
import dev.belfry.settings.AppSettings;
import java.time.Clock;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.function.BiPredicate;

/** Renders a message for every provider. It must fit, or be {@link Unsendable}. */
final class Renderers {
  /** Rendering opens no connection, so it needs no Vert.x. */
  private static final Connectors CONNECTORS =
      new Connectors(null, Apps.SETTINGS, Clock.systemUTC());

  private static final List<AppSettings> STYLES = List.copyOf(Apps.SETTINGS.apps().values());
  private static final List<Device.Platform> PLATFORMS =
      Arrays.asList(null, Device.Platform.IOS, Device.Platform.ANDROID, Device.Platform.WEB);

  private Renderers() {}

  /** The number {@code pick} chooses the payload style and the device's platform. */
  static void check(Delivery delivery, int pick, BiPredicate<JsonNode, JsonNode> same) {
    AppSettings style = STYLES.get(pick % STYLES.size());
    byte[] before = Json.write(delivery);
    for (Provider provider : EnumSet.complementOf(EnumSet.of(Provider.INBOX))) {
      Delivery sent = to(provider, PLATFORMS.get(pick % PLATFORMS.size()), delivery);
      Rendered rendered;
      try {
        rendered = render(sent, style);
      } catch (Unsendable e) {
        assertThat(e.detail()).isNotBlank();
        continue;
      }
      assertThat(rendered.size()).as(provider.wire()).isLessThanOrEqualTo(rendered.limit());
      assertThat(UTF_8.newEncoder().canEncode(rendered.body().toString())).isTrue();
      assertThat(String.join("", rendered.headers().values())).doesNotContain("\0");
      ObjectNode data = delivery.message().content().data();
      if (provider == Provider.WEB_PUSH && data != null && style.payloadKeys().isEmpty()) {
        data.properties().stream()
            .filter(field -> !field.getValue().isNull())
            .forEach(
                field ->
                    assertThat(
                            same.test(
                                rendered.body().path("data").path(field.getKey()),
                                field.getValue()))
                        .as("the data arrives")
                        .isTrue());
      }
    }
    assertThat(Arrays.mismatch(Json.write(delivery), before))
        .as("where rendering changed the message, which a bundle's deliveries share")
        .isEqualTo(-1);
  }

  private static Delivery to(Provider provider, Device.Platform platform, Delivery delivery) {
    Address address = Address.of(provider, "token");
    Device device = new Device("d", address, Device.TokenKind.ALERT, platform, null, null, null);
    return new Delivery(
        delivery.message(), "ann", device, delivery.presentation(), Attempt.FIRST, false);
  }

  private static Rendered render(Delivery delivery, AppSettings style) {
    // Only the standard app has settings for the other channels.
    App app = delivery.provider().channel() == Channel.PUSH ? new App("app", style) : Apps.STANDARD;
    return CONNECTORS.of(delivery.provider()).render(delivery, app, Apps.NOW);
  }
}
