package dev.belfry.system.payloads;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.expo.Expo;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.system.fixture.BeforeRestart;
import dev.belfry.system.fixture.RestartTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Phone;
import org.junit.jupiter.api.Test;

/** A ticket that awaits its receipt, and a route that is half way, outlive a kill. */
@RestartTest
class ChannelsSurviveTest {
  /** A notification, and the fault that keeps it from ending before the restart. */
  private record Pending(Person person, Phone phone, String id, Rule obstacle) {}

  private static Pending ticket;
  private static Pending route;
  private static String address;

  @BeforeRestart
  static void sendThroughExpo(Belfry belfry) {
    Person person = Person.in(belfry, "channels-restart");
    Phone phone = person.has(Provider.EXPO);
    Rule noReceipts =
        belfry
            .simulator()
            .expo()
            .receiptRequests()
            .forApp("channels-restart")
            .always(Fault.status(503));
    ticket = new Pending(person, phone, person.tell("{'body': 'Hi'}"), noReceipts);
    person.app().awaitOutcome(ticket.id(), Status.ACCEPTED);
  }

  @BeforeRestart
  static void failOverFromPushToSms(Belfry belfry) {
    Person person = Person.in(belfry, "channels");
    Phone iphone = person.has(Provider.APNS);
    Phone mobile = person.has(Provider.SMS);
    address = person.hasEmail("en");
    belfry.simulator().apns().forToken(iphone.token()).always(Fault.status(410, "Unregistered"));
    Rule busy = belfry.simulator().sms().forToken(mobile.token()).always(Fault.status(503));
    String id =
        person.tell(
            "{'title': 'Code', 'route': {'mode': 'first', 'channels': ['push', 'sms', 'email']}}");
    route = new Pending(person, mobile, id, busy);
    assertThat(person.app().awaitOutcome(id, Status.RETRYING).path("provider").asText())
        .isEqualTo("sms");
  }

  @Test
  void aReceiptThatIsFirstLeftOutRetiresTheToken(Belfry belfry) {
    Expo expo = belfry.simulator().expo();
    Rule receipts =
        expo.receipts()
            .forToken(ticket.phone().token())
            .next(Fault.omit(), Fault.error("DeviceNotRegistered"));
    ticket.obstacle().close();

    JsonNode history = ticket.person().app().awaitCount(ticket.id(), Status.FAILED, 1);

    assertThat(receipts.hits()).isEqualTo(2);
    assertThat(history.path("counts")).isEqualTo(Documents.json("{'failed': 1}"));
    ticket.person().awaitNoDevices();
  }

  @Test
  void whenSmsFailsTooTheEmailGoes(Belfry belfry) throws Exception {
    Mailboxes mailboxes = Mailboxes.of(belfry);
    assertThat(route.person().app().events(route.id()))
        .noneMatch(event -> event.path("provider").asText().equals("email"));
    belfry.simulator().sms().forToken(route.phone().token()).always(Fault.status(400, "21614"));
    route.obstacle().close();

    assertThat(mailboxes.await(address).getSubject()).isEqualTo("Code");
    JsonNode history = route.person().app().awaitCount(route.id(), Status.ACCEPTED, 1);
    assertThat(history.at("/counts/failed").asInt()).isEqualTo(2);
    assertThat(mailboxes.mailFor(address)).hasSize(1);
  }
}
