package dev.belfry.system.payloads;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Phone;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The simulator verifies VAPID and decrypts with code of its own. */
@SystemTest
class WebPushTest {
  private final Belfry belfry;
  private final Person person;

  WebPushTest(Belfry belfry) {
    this.belfry = belfry;
    this.person = Person.in(belfry, "channels");
  }

  @Test
  void aBrowserCanReadIt() {
    Phone browser = person.has(Provider.WEB_PUSH);

    String id =
        person.tell(
            Map.of(
                "title",
                "Tom & Jerry's <3",
                "body",
                "語".repeat(5000),
                "collapseKey",
                "a b",
                "ttl",
                0));

    Received push = browser.awaitPush();
    assertThat(push.json().path("title").asText()).isEqualTo("Tom & Jerry's <3");
    assertThat(push.json().path("body").asText()).matches("語{1200,}…");
    assertThat(push.json().at("/data/notificationId").asText()).isEqualTo(id);
    assertThat(push.headers()).containsEntry("ttl", "0").containsEntry("urgency", "high");
    assertThat(push.header("topic")).matches("[0-9a-f]{32}");
  }

  @Test
  void troubleIsRetriedAndAnEndedSubscriptionIsRetired() {
    Phone browser = person.has(Provider.WEB_PUSH);
    script(
        browser,
        Fault.status(503),
        Fault.status(429),
        Fault.reset(),
        Fault.pass(),
        Fault.status(410));

    person.app().awaitOutcome(person.tell("{'body': 'One'}"), Status.ACCEPTED);
    JsonNode failed = person.app().awaitOutcome(person.tell("{'body': 'Two'}"), Status.FAILED);

    assertThat(failed.path("reason").asText()).isEqualTo("token-retired");
    assertThat(browser.pushes()).hasSize(1);
    person.awaitNoDevices();
  }

  @Test
  void aRedirectIsNotFollowed() {
    Phone browser = person.has(Provider.WEB_PUSH);
    String elsewhere = belfry.simulator().webPush().subscribe("channels").endpoint();
    script(browser, Fault.status(307).header("location", elsewhere));

    String id = person.tell("{'body': 'Hi'}");

    assertThat(person.app().awaitOutcome(id, Status.FAILED).path("detail").asText())
        .isEqualTo("HTTP 307");
    assertThat(belfry.simulator().journal().received(elsewhere)).isEmpty();
  }

  @Test
  void aPrivateAddressThatIsNotAllowedIsNeverCalled() {
    Person guarded = Person.in(belfry, "channels-guarded");
    Phone browser = guarded.has(Provider.WEB_PUSH);

    JsonNode failed = guarded.app().awaitOutcome(guarded.tell("{'body': 'Hi'}"), Status.FAILED);

    assertThat(failed.path("reason").asText()).isEqualTo("address-refused");
    assertThat(failed.path("detail").asText())
        .contains("allow-private-hosts")
        .doesNotContain("/push/");
    assertThat(browser.journal().received(browser.token())).isEmpty();
  }

  private void script(Phone browser, Fault... faults) {
    belfry.simulator().webPush().forToken(browser.token()).next(faults);
  }
}
