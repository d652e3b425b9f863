package dev.belfry.system.running;

import static dev.belfry.system.running.Commands.assertFails;
import static dev.belfry.system.running.Commands.output;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Cli;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Standalone;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@SystemTest
class SendAndStatusTest {
  private final Standalone belfry;
  private final AppClient app;
  private final Cli cli;
  private final String user = Names.unique("did:plc/ü ser");

  SendAndStatusTest(Standalone belfry) {
    this.belfry = belfry;
    this.app = belfry.app(Commands.APP);
    this.cli = Commands.against(belfry);
  }

  @Test
  void sendWaitsAndStatusTellsLater() {
    Phone phone = app.register(user, Provider.APNS);
    String id = Names.unique("order/1?");
    String body = "@Grüße $(date) \"🔔\"";

    String sent =
        output(
            cli.with(Map.of("LC_ALL", "C"))
                .call("send", "--user", user, "--id", id, "--body", body, "--wait"));

    assertThat(sent).startsWith(id + "\n").contains(": 1 accepted", user);
    assertThat(phone.awaitPush().json().at("/aps/alert/body").asText()).isEqualTo(body);
    assertThat(
            Documents.json(output(cli.call("status", id, "--json"))).at("/counts/accepted").asInt())
        .isEqualTo(1);
    assertThat(output(cli.call("status", "--user", user))).contains(id + ": 1 accepted");
  }

  @Test
  void theDataFolderSuppliesTheAddressAndTheKeys() {
    Phone phone = app.register(user, Provider.FCM);
    Cli local = Cli.in(Checkout.root());
    String data = "--data=" + belfry.data();
    String own = "--app=" + Commands.APP;

    output(
        local.feed(
            "[{\"body\": \"one\"}, {\"body\": \"two\"}]", "send", "-", "--user", user, data, own));

    phone.awaitPushes(2);
    assertThat(output(local.call("status", data, own)))
        .containsPattern("belfry +true")
        .containsPattern(Commands.APP + " +fcm +ok")
        .contains("In the last hour: ");
    assertFails(
        local.call("status", data, "--url=http://127.0.0.1:" + belfry.port("unused")),
        2,
        "A key is needed");
  }

  @Test
  void aFailedDeliveryIsExit1AndItsDeadLetterCanBeReplayed() {
    Phone phone = app.register(user, Provider.APNS);
    belfry.simulator().apns().forToken(phone.token()).next(Fault.status(400, "BadPriority"));

    Cli.Result sent = cli.call("send", "--user", user, "--body", "Hello", "--wait");

    assertThat(sent.exit()).isEqualTo(1);
    assertThat(sent.out()).contains("1 failed", "BadPriority");
    String letter =
        Waiting.patiently()
            .until(
                () -> app.items("/v1/dead-letters?user=" + Api.encode(user)), all -> !all.isEmpty())
            .get(0)
            .path("id")
            .asText();
    assertThat(output(cli.call("dead-letters", "--user", user, "--since=2h")))
        .contains(letter, "BadPriority", "1 dead letter.");
    assertThat(output(cli.call("dead-letters", "show", letter))).contains("Hello");
    assertFails(cli.call("dead-letters", "replay"), 2, "--all");
    assertThat(output(cli.call("dead-letters", "replay", "--user", user)))
        .contains("Replayed 1 dead letter.");
    phone.awaitPush();
  }

  @Test
  void aRevokedKeyShowsInStatusAndInDoctor() {
    AppClient revoked = belfry.app("running-revoked");
    revoked.register(user, Provider.APNS);
    belfry.simulator().app(revoked.name()).revoke(Credential.APNS_KEY);
    revoked.send(Map.of("to", Map.of("users", List.of(user)), "body", "Hello", "ttl", 600));
    Waiting.patiently().until(() -> revoked.get("/v1/providers").text().contains("paused"));

    Cli.Result status = cli.call("status", "--key", revoked.key());
    Cli.Result doctor = Cli.run("doctor", "--data=" + belfry.data());

    assertThat(status.out()).containsPattern("apns +production +paused");
    assertThat(doctor.out()).containsSubsequence("running-revoked/apns is paused", "Replace it");
    assertThat(List.of(status.exit(), doctor.exit())).containsOnly(1);
  }

  @Test
  void refusalsNameTheirCause() {
    assertFails(cli.feed("{\"bdoy\": \"x\"}", "send", "-", "--user=ada"), 2, "bdoy");
    assertFails(cli.feed("{\"body\":", "send", "-"), 2, "not valid JSON");
    assertFails(cli.call("send", "--user=ada", "--body=x", "--key=wrong"), 1, "HTTP 401");
    assertFails(cli.call("status", "never-sent"), 1, "no notification with that id");
  }
}
