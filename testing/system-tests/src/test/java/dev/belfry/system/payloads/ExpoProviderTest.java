package dev.belfry.system.payloads;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.expo.Expo;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sending through Expo's push service. */
@SystemTest
class ExpoProviderTest {
  private final Person person;
  private final Expo expo;

  ExpoProviderTest(Belfry belfry) {
    person = Person.in(belfry, "channels");
    expo = belfry.simulator().expo();
  }

  @Test
  void tokensOfTwoProjectsShareRequestsAndEachGetOnePush(Belfry belfry) {
    List<String> tokens =
        IntStream.range(0, 250)
            .mapToObj(n -> expo.newToken(n % 10 == 0 ? "@other/app" : "@one/app"))
            .toList();
    List<?> devices =
        tokens.stream().map(token -> Map.of("provider", "expo", "token", token)).toList();

    long before = expo.counts("channels").requests();

    String id = person.app().send(Map.of("to", Map.of("devices", devices), "body", "Hi"));

    person.app().awaitCount(id, Status.ACCEPTED, 250);
    assertThat(expo.counts("channels").requests() - before).isLessThan(60);
    assertThat(tokens).allMatch(token -> belfry.simulator().journal().accepted(token).size() == 1);
  }

  @Test
  void aTicketCanRetireTheToken() {
    Phone phone = person.has(Provider.EXPO);
    expo.tickets().forToken(phone.token()).next(Fault.error("DeviceNotRegistered"));

    String id = person.tell("{'body': 'Hi'}");

    assertThat(person.app().awaitOutcome(id, Status.FAILED).path("detail").asText())
        .isEqualTo("DeviceNotRegistered");
    person.awaitNoDevices();
  }

  @Test
  void aReceiptThatSaysSlowDownSendsItAgain() {
    Phone phone = person.has(Provider.EXPO);
    expo.receipts().forToken(phone.token()).next(Fault.error("MessageRateExceeded"));

    String id = person.tell("{'title': 'Sam', 'body': 'Hi', 'data': {'n': 1}}");

    assertThat(phone.awaitPushes(2).get(1).json().path("data"))
        .isEqualTo(Documents.tree(Map.of("n", 1, "notificationId", id)));
    person.app().awaitOutcomes(id, Status.ACCEPTED, 2);
    person.app().awaitCount(id, Status.ACCEPTED, 1);
  }

  @Test
  void aReceiptThatRefusesThePayloadLeavesADeadLetterAndTheToken() {
    Phone phone = person.has(Provider.EXPO);
    expo.receipts().forToken(phone.token()).next(Fault.error("MessageTooBig"));

    String id = person.tell("{'body': 'Hi'}");

    assertThat(person.app().awaitOutcome(id, Status.FAILED).path("reason").asText())
        .isEqualTo("payload-too-large");
    Waiting.patiently()
        .until(() -> person.app().items("/v1/dead-letters?notificationId=" + id).size() == 1);
    assertThat(person.devices()).hasSize(1);
  }
}
