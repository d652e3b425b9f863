package dev.belfry.system.webhooks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.system.fixture.BeforeRestart;
import dev.belfry.system.fixture.RestartTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A call that a backend has not taken outlives a kill. */
@RestartTest
class WebhookRestartTest {
  private static String id;

  @BeforeRestart
  static void sendWhileTheBackendIsDown(Belfry belfry) {
    AppClient app = belfry.app("webhooks-restart");
    id = app.send("{'to': {'users': ['nobody']}, 'body': 'Hi'}");
    Waiting.patiently()
        .until(
            () ->
                belfry.metric(
                        "belfry_webhook_calls_total",
                        "app=\"webhooks-restart\"",
                        "result=\"retried\"")
                    > 0);
  }

  @Test
  void itArrivesOnceTheBackendIsUp(Belfry belfry) throws IOException {
    try (Backend backend = new Backend(belfry.port("webhooks-restart"))) {
      assertThat(backend.await("/all", id, 1).get(0).json().at("/data/reason").asText())
          .isEqualTo("no-device");
    }
  }
}
