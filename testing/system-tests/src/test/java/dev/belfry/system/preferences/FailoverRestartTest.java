package dev.belfry.system.preferences;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.BeforeRestart;
import dev.belfry.system.fixture.RestartTest;
import dev.belfry.system.payloads.Mailboxes;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Push fails over to SMS before Belfry is killed, and the wait for a report ends after it. */
@RestartTest
class FailoverRestartTest {
  private static final String ADDRESS = Names.unique("buyer") + "@example.com";

  private static User buyer;
  private static String id;

  @BeforeRestart
  static void failOverToSms(Belfry belfry) {
    buyer = User.of(belfry, "preferences-failover");
    buyer.app().register(buyer.id(), Provider.SMS);
    buyer.app().register(buyer.id(), Provider.EMAIL, Map.of("token", ADDRESS));
    belfry
        .simulator()
        .apns()
        .forToken(buyer.phone().token())
        .always(Fault.status(410, "Unregistered"));
    id = buyer.send("{'category': 'orders', 'title': 'Shipped'}", Status.ACCEPTED);
  }

  @Test
  void anSmsThatNobodyReportsGivesWayToEmail(Belfry belfry) {
    Mailboxes mailboxes = Mailboxes.of(belfry);
    assertThat(mailboxes.mailFor(ADDRESS)).isEmpty();

    buyer.skipTo("escalation");

    buyer.app().awaitCount(id, Status.ACCEPTED, 2);
    assertThat(
            buyer.app().events(id).stream()
                .map(event -> event.path("provider").asText() + " " + event.path("status").asText())
                .distinct())
        .containsExactly("apns failed", "sms accepted", "email accepted");
    assertThat(mailboxes.mailFor(ADDRESS)).hasSize(1);
  }
}
