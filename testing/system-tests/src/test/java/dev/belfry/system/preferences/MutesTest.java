package dev.belfry.system.preferences;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class MutesTest {
  private static final String THREAD = "at://did:plc:7/chat/1";

  private final User user;
  private final Api self;
  private final String mutes;

  MutesTest(Belfry belfry) {
    user = User.of(belfry);
    self = user.app().asUser(user.id());
    mutes = user.path() + "/mutes";
  }

  @Test
  void aMutedThreadLetsOnlyMentionsThroughUntilItIsUnmuted() {
    String mute = mutes + "/thread/" + Api.encode(THREAD);
    String chat = "{'category': 'chat-message', 'thread': '%s'}".formatted(THREAD);
    self.put(mute).expect(200);

    assertThat(user.whyNot(chat)).isEqualTo("muted thread");
    user.send("{'category': 'mention', 'thread': '%s'}".formatted(THREAD), Status.ACCEPTED);
    user.send("{'thread': 'another', 'sender': {'id': '%s'}}".formatted(THREAD), Status.ACCEPTED);
    self.delete(mute).expect(204);
    self.delete(mute).expect(204);
    user.send(chat, Status.ACCEPTED);
  }

  @Test
  void aSenderMayBeMutedUntilATime() {
    String mention = "{'category': 'mention', 'sender': {'id': 7, 'name': 'Sam'}}";
    self.put(mutes + "/sender/7", Map.of("until", User.inSeconds(3600))).expect(200);
    assertThat(user.whyNot(mention)).isEqualTo("muted sender");

    // On a busy machine the time can pass on the way, and is then refused.
    Waiting.patiently()
        .until(
            () ->
                self.put(mutes + "/sender/7", Map.of("until", User.inSeconds(2))).status() == 200);
    Waiting.patiently().until(() -> self.items(mutes).isEmpty());
    user.send(mention, Status.ACCEPTED);
  }

  @Test
  void mutesArePagedAndLimitedEvenWhenSetAtOnce() {
    List<Integer> answers =
        User.inParallel(30, each -> user.app().put(mutes + "/thread/" + each).status());

    assertThat(answers).containsOnly(200, 409).filteredOn(status -> status == 200).hasSize(25);
    List<JsonNode> listed = self.items(mutes + "?limit=10");
    assertThat(listed).hasSize(25).doesNotHaveDuplicates();
    self.put(mutes + "/thread/" + listed.get(0).path("id").asText()).expect(200);
    assertThat(self.put(mutes + "/sender/1").expect(409).path("detail").asText())
        .contains("at most 25");
  }
}
