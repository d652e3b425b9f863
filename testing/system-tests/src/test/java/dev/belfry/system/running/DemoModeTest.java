package dev.belfry.system.running;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.system.fixture.DemoTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Cli;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Standalone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

@DemoTest
class DemoModeTest {
  @Test
  void itPrintsItsKeysAndWhatToTry(Standalone belfry) {
    assertThat(belfry.log())
        .containsSubsequence(
            "Starting PostgreSQL, Redis, Kafka",
            belfry.url() + "/console#key=" + belfry.adminKey(),
            belfry.app("demo").key(),
            "/belfry demo --data ",
            "\nBelfry is ready at " + belfry.url());
  }

  @Test
  void theDemoShowsPayloadsAndHistoryEachTimeItIsRun(Standalone belfry) {
    Cli.run("demo", "--data=" + belfry.data());
    Cli.Result demo = Cli.run("demo", "--data=" + belfry.data());

    assertThat(demo.err()).isEmpty();
    assertThat(demo.exit()).isZero();
    assertThat(demo.out())
        .containsSubsequence(
            "apns-topic: com.example.demo",
            "\"mutable-content\" : 1",
            "\"channel_id\" : \"chat-messages\"",
            "4. GET /v1/notifications/{id}")
        .containsPattern("accepted +demo-user +apns")
        .containsPattern("accepted +demo-user +fcm");
    Matcher avatar = Pattern.compile("\"senderAvatar\" : \"([^\"]+)\"").matcher(demo.out());
    assertThat(avatar.find()).isTrue();
    Reply picture = belfry.anonymous().get(avatar.group(1));
    picture.expect(200);
    assertThat(picture.header("Content-Type")).startsWith("image/");
  }

  @Test
  void theDemoAppHasEveryProviderThatTheSimulatorDoes(Belfry belfry) {
    assertThat(belfry.app("demo").items("/v1/providers"))
        .extracting(credential -> credential.path("provider").asText())
        .contains("apns", "fcm", "expo", "web-push", "sms");
  }
}
