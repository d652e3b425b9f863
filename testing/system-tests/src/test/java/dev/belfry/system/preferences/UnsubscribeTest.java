package dev.belfry.system.preferences;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.pipeline.unsubscribe.Subscription;
import dev.belfry.pipeline.unsubscribe.UnsubscribeLinks;
import dev.belfry.settings.Secret;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Reply;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class UnsubscribeTest {
  private static final String SECRET = "an-unsubscribe-secret-for-tests-only";

  private final User user;
  private final Api reader;

  UnsubscribeTest(Belfry belfry) {
    user = User.of(belfry);
    reader = belfry.anonymous();
  }

  @Test
  void openingTheLinkOnlyAsksAndOneClickTurnsTheCategorysEmailOff() {
    String link = link(SECRET, "news");
    assertThat(reader.get(link).text())
        .contains("News &amp; &lt;offers&gt;", "<form method=\"post\">");
    assertThat(user.rowsIn("preferences")).isZero();

    assertThat(click(link).status()).isEqualTo(200);

    JsonNode preferences = user.app().get(user.path()).expect(200);
    assertThat(preferences.path("categories"))
        .isEqualTo(Documents.json("{'news': {'channels': {'email': false}}}"));
    assertThat(preferences.path("channels")).isEmpty();
  }

  @Test
  void aMailClientMayPostItAsMultipart() {
    String form =
        "--b\r\nContent-Disposition: form-data; name=\"List-Unsubscribe\"\r\n\r\nOne-Click\r\n--b--\r\n";
    Reply reply =
        reader.request(
            "POST",
            link(SECRET, null),
            "multipart/form-data; boundary=b",
            BodyPublishers.ofString(form));
    assertThat(reply.status()).isEqualTo(200);
    assertThat(user.app().get(user.path()).expect(200).path("channels"))
        .isEqualTo(Documents.json("{'email': false}"));
  }

  @Test
  void thePageCanTurnAllEmailOff() {
    assertThat(click(link(SECRET, "news") + "?scope=all").status()).isEqualTo(200);
    assertThat(user.app().get(user.path()).expect(200).path("channels"))
        .isEqualTo(Documents.json("{'email': false}"));
  }

  @Test
  void aLinkThatBelfryDidNotSignChangesNothing() {
    assertThat(click(link("another secret", "news")).status()).isEqualTo(404);
    assertThat(reader.get("/unsubscribe/cut-short").status()).isEqualTo(404);
    assertThat(user.rowsIn("preferences")).isZero();
  }

  private Reply click(String link) {
    return reader.request(
        "POST",
        link,
        "application/x-www-form-urlencoded",
        BodyPublishers.ofString("List-Unsubscribe=One-Click"));
  }

  private String link(String secret, String category) {
    return new UnsubscribeLinks(List.of(new Secret(secret)), "")
        .url(new Subscription(user.app().name(), user.id(), category))
        .orElseThrow();
  }
}
