package dev.belfry.dispatch.apns;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Address;
import dev.belfry.contract.Environment;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.Variant;
import dev.belfry.settings.AppSettings;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A request that was rendered for one delivery is sent for the next only if it would be the same.
 */
class AlikeTest {
  private static final Notification CONTENT = Samples.notification(Samples.json("{'body': 'Hi'}"));
  private static final Message MESSAGE = message(CONTENT);

  @ParameterizedTest
  @ValueSource(strings = {"standard", "bluesky"})
  void deliveriesThatAreAlikeRenderTheSame(String name) {
    AppSettings app = Samples.app(name).settings();
    List<Delivery> deliveries = new ArrayList<>();
    for (Message message : List.of(MESSAGE, message(CONTENT.toBuilder().title("Other").build()))) {
      for (String user : List.of("ann", "bob")) {
        for (String locale : List.of("en", "de")) {
          for (Environment environment : Environment.values()) {
            for (int badge = 1; badge <= 2; badge++) {
              deliveries.add(delivery(message, user, locale, environment, badge));
            }
          }
        }
      }
    }

    for (Delivery one : deliveries) {
      for (Delivery other : deliveries) {
        if (ApnsPayloads.alike(one, other, app)) {
          assertThat(ApnsPayloads.render(other, app, Samples.NOW))
              .isEqualTo(ApnsPayloads.render(one, app, Samples.NOW));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"standard, true", "bluesky, false"})
  void twoUsersAreAlikeUnlessTheStyleNamesThem(String app, boolean alike) {
    Delivery anns = delivery(MESSAGE, "ann", "en", Environment.PRODUCTION, 1);
    Delivery bobs = delivery(MESSAGE, "bob", "en", Environment.PRODUCTION, 1);

    assertThat(ApnsPayloads.alike(anns, bobs, Samples.app(app).settings())).isEqualTo(alike);
  }

  private static Message message(Notification content) {
    List<Variant> variants =
        List.of(
            new Variant(null, "de", null, null, "Hallo", null),
            new Variant(null, null, null, null, "Hi", null));
    return new Message("app", "n1", content, Lane.BULK, Samples.NOW, Samples.NOW, variants, null);
  }

  private static Delivery delivery(
      Message message, String user, String locale, Environment environment, int badge) {
    Address address = new Address(Provider.APNS, user, environment, null);
    Device device = new Device(user, address, Device.TokenKind.ALERT, null, null, null, locale);
    return new Delivery(
        message, user, device, new Presentation(null, null, badge, false), Attempt.FIRST, false);
  }
}
