package dev.belfry.system.edge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SystemTest
class PathsTest {
  private final Belfry belfry;
  private final AppClient app;
  private final String topic = Names.unique("topic");
  private final String ann = Names.unique("ann");
  private final String members = "/v1/topics/" + topic + "/members";

  PathsTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("edge");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/members/%2E%2E",
        "/members/..",
        "/members/.%2e/",
        "/members/./ann",
        "/members/bob/../ann",
        "/members//ann",
        "/members/ann;x",
        ";x/members/ann",
        "/",
        "/members/ann%FF",
        "/members/%zz",
        "/members/zoë"
      })
  void aPathThatCouldMeanAnotherRemovesNobody(String rest) throws IOException {
    app.post(members, Map.of("add", List.of(ann, ann + "\ufffd"))).expect(204);

    assertThat(
            RawCall.status(
                belfry, "DELETE /v1/topics/" + topic + rest.replace("ann", ann), app.key()))
        .isEqualTo(400);
    assertThat(app.items(members)).hasSize(2);
  }

  @Test
  void aSlashAfterAMembersNameChangesNothing() {
    app.post(members, Map.of("add", List.of(ann, "bob"))).expect(204);

    app.delete(members + "/" + ann + "/").expect(204);

    assertThat(app.items(members))
        .extracting(item -> item.path("user").asText())
        .containsExactly("bob");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ann;x", "ann/", "../ann", "%61nn", "%2561nn", "ann ", "a+n", "...", "zoë"})
  void anEncodedIdNamesThatUserAlone(String user) {
    app.put(members + "/ann").expect(204);

    app.put(members + "/" + Api.encode(user)).expect(204);
    assertThat(users()).containsExactlyInAnyOrder("ann", user);
    app.delete(members + "/" + Api.encode(user)).expect(204);
    assertThat(users()).containsExactly("ann");
  }

  @Test
  void aQueryIsNotCutAtASemicolon() {
    app.get("/v1/devices?user=semi;x").expect(400);
    app.get("/v1/devices/?user=semi%3Bx").expect(200);
  }

  @Test
  void aPathNeverBecomesALabel() throws IOException {
    String text = Names.unique("text");
    for (String line : List.of("PATCH /v1/inbox/{%s}", "GET /v1/inbox/{%s};", "GET /{%s}")) {
      assertThat(RawCall.status(belfry, line.formatted(text), "none")).isBetween(400, 405);
    }
    app.get("/v1/inbox/" + text + "/unread-count").expect(200);

    Waiting.patiently()
        .until(() -> belfry.metrics().contains("uri=\"/v1/inbox/{user}/unread-count\""));
    assertThat(belfry.metrics()).doesNotContain(text);
  }

  private List<String> users() {
    return app.items(members).stream().map(member -> member.path("user").asText()).toList();
  }
}
