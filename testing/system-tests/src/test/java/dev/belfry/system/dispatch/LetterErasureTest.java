package dev.belfry.system.dispatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Audience;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Topics;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Request;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Waiting;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class LetterErasureTest {
  private final Belfry belfry;
  private final AppClient app;
  private final String user = Names.unique("zoë/");

  LetterErasureTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("letters");
  }

  @Test
  void onlyFieldsThatHoldUsersAreMatchedHoweverTheyAreSpelled() {
    String escaped = user.replace("ë", "\\u00eb").replace("/", "\\/");
    String spelled =
        rejected(null, "{'app':'letters','to':{'users':['%s','kim']},'x':1}".formatted(escaped));
    String cutOff = rejected(null, "{'to':{'users':['%s'".formatted(escaped));
    String keyed = rejected(user, "not JSON " + Names.unique("at all"));
    String sent =
        rejected(
            null,
            "{'app':'letters','to':{'users':['kim']},'sender':{'id':'%s'},'x':1}".formatted(user));
    List<String> others =
        List.of(
            rejected(user, "{'app':'dispatch','to':{'users':['%s']},'x':1}".formatted(user)),
            rejected(
                null, "{'app':'letters','to':{'topic':'%1$s'},'bodie':'%1$s'}".formatted(user)));
    List<JsonNode> before = others.stream().map(this::letter).toList();

    erase();

    Waiting.patiently().until(() -> isGone(cutOff));
    assertThat(isGone(keyed)).isTrue();
    assertThat(original(spelled)).isEqualTo("{'app':'letters','to':{'users':['kim']},'x':1}");
    assertThat(original(sent))
        .isEqualTo("{'app':'letters','to':{'users':['kim']},'sender':null,'x':1}");
    assertThat(others.stream().map(this::letter)).isEqualTo(before);
  }

  @Test
  void aLetterThatComesAfterTheErasureIsStoredWithoutTheUser() {
    Instant before = Instant.now().minusSeconds(60);
    eraseAndWait();
    Instant after = Instant.now();

    String late = arriving(before, after);
    String fresh = arriving(after, after);

    assertThat(original(late)).contains("'users':['kim']");
    assertThat(original(fresh)).contains(user);
  }

  @Test
  void lettersOfTheFirstReleaseAreErasedTooAndOpenWhole() throws SQLException {
    String body = "x".repeat(DeadLetter.MAX_BYTES);
    String form = "{'to':{'users':[%s'kim']},'body':'" + body + "'}";
    String id =
        ReleasedLetter.store(
            belfry, null, Topics.NOTIFICATIONS, bytes(form.formatted("'" + user + "',")));

    erase();

    Waiting.patiently().until(() -> original(id).equals(form.formatted("")));
    belfry.admin().delete("/v1/dead-letters/" + id).expect(204);
  }

  private void erase() {
    app.delete("/v1/users/" + Api.encode(user)).expect(202);
  }

  private void eraseAndWait() {
    String own = rejected(null, "{'app':'letters','to':{'users':['%s']},'x':1}".formatted(user));
    erase();
    Waiting.patiently().until(() -> isGone(own));
  }

  /** The letter of a request for the user and another, which crashed a stage. */
  private String arriving(Instant accepted, Instant crashed) {
    Message message =
        new Message(
            app.name(),
            Names.unique("n"),
            Notification.builder().body("Hi").build(),
            Lane.EXPRESS,
            accepted,
            accepted,
            null,
            null);
    Request request = new Request(message, Audience.of(user, "kim"), null);
    DeadLetter letter =
        DeadLetter.of(
            UUID.randomUUID(),
            request,
            "internal-error",
            "",
            crashed,
            request.topic(),
            request.key(),
            Json.write(request));
    belfry.kafka().publish(new ProducerRecord<>(Topics.DEAD_LETTERS, Json.write(letter)));
    return stored(letter);
  }

  private String rejected(String key, String text) {
    byte[] value = bytes(text);
    belfry
        .kafka()
        .publish(
            new ProducerRecord<>(
                Topics.NOTIFICATIONS, key == null ? null : key.getBytes(UTF_8), value));
    return stored(
        belfry.kafka().awaitDeadLetter(each -> Arrays.equals(each.originalBytes(), value)));
  }

  private String stored(DeadLetter letter) {
    String id = letter.id().toString();
    Waiting.patiently().until(() -> !isGone(id));
    return id;
  }

  private boolean isGone(String id) {
    return belfry.admin().get("/v1/dead-letters/" + id).status() == 404;
  }

  private JsonNode letter(String id) {
    return belfry.admin().get("/v1/dead-letters/" + id).expect(200);
  }

  private String original(String id) {
    return letter(id).path("original").asText().replace('"', '\'');
  }

  private static byte[] bytes(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }
}
