package dev.belfry.system.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Whatever a backend publishes, the reader gives a notification or names what is wrong. */
class MutatedRequestsTest {
  private static final List<String> GOOD =
      Tour.STEPS.stream()
          .filter(step -> Tour.route(step).equals("POST /v1/notifications"))
          .map(step -> step.path("body"))
          .flatMap(body -> body.isArray() ? body.valueStream() : Stream.of(body))
          .map(
              body ->
                  body.toString()
                      .replace("${portraits}", "https://example.com/")
                      .replace("${apns}", "ab".repeat(32))
                      .replace("${tomorrow}", "2040-01-01T00:00:00Z"))
          .toList();

  @Test
  @Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void areReadOrRefusedAndWhatIsReadSurvivesTheNextHop() {
    Mutations mutations = new Mutations(Mutations.SEED);
    int tries = 10_000 * Mutations.FACTOR;
    int read = 0;
    for (int count = 0; count < tries; count++) {
      String request = mutations.ofJson(mutations.any(GOOD));
      try {
        read += readsAndTravels(request) ? 1 : 0;
      } catch (RuntimeException | StackOverflowError crash) {
        throw new AssertionError("It crashed on %.2000s".formatted(request), crash);
      }
    }
    assertThat(read).as("both ways are well trodden").isBetween(tries / 20, tries / 2);
  }

  private static boolean readsAndTravels(String request) {
    Notification notification;
    try {
      notification = NotificationReader.read(request.getBytes(UTF_8));
    } catch (InvalidInput refusal) {
      assertThat(refusal.getMessage())
          .as("%.2000s", request)
          .hasSizeBetween(5, 1000)
          .doesNotContain("\0", "\n");
      return false;
    }
    byte[] sent = Json.write(notification);
    assertThat(new String(Json.write(Json.read(sent, Notification.class)), UTF_8))
        .isEqualTo(new String(sent, UTF_8));
    return true;
  }
}
