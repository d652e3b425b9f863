package dev.belfry.system.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.SimulatedApp;
import dev.belfry.simulator.apns.ApnsEnvironment;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wrong credentials and wrong settings are shown, cost no token, and mend without a restart. */
@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class CredentialsTest {
  private final Belfry belfry;

  CredentialsTest(Belfry belfry) {
    this.belfry = belfry;
  }

  @ParameterizedTest
  @CsvSource({
    "dispatch-revoked,     APNS, APNS_KEY,         InvalidProviderToken",
    "dispatch-certificate, APNS, APNS_CERTIFICATE, BadCertificate",
    "dispatch-revoked,     FCM,  FCM,              OAuth invalid_grant",
    "dispatch-revoked-sdk, FCM,  FCM,              OAuth invalid_grant"
  })
  void aRevokedCredentialPausesAndResumesByItself(
      String app, Provider provider, Credential credential, String code) {
    Sender sender = Sender.of(belfry, app, provider);
    List<Phone> phones = sender.phones(5);
    sender.app().awaitOutcome(sender.send(sender.phone()), Status.ACCEPTED);
    belfry.simulator().app(app).revoke(credential);

    String id = sender.send(phones);

    assertThat(sender.app().awaitOutcomes(id, Status.RETRYING, 5))
        .extracting(event -> event.path("reason").asText())
        .containsOnly("credential-paused");
    assertThat(sender.awaitState("paused").path("detail").asText()).isEqualTo(code);
    assertThat(sender.metric("belfry_credential_state", "state=\"paused\"")).isOne();

    belfry.simulator().app(app).restore(credential);

    sender.app().awaitCount(id, Status.ACCEPTED, 5);
    sender.awaitState("ok");
    assertThat(phones).allSatisfy(phone -> assertThat(phone.pushes()).hasSize(1));
    assertThat(sender.app().events(id)).hasSize(10);
  }

  @ParameterizedTest
  @CsvSource({
    "dispatch-rotated, APNS, APNS_KEY",
    "dispatch-rotated, FCM, FCM",
    "dispatch-rotated-sdk, FCM, FCM"
  })
  void aChangedKeyFileIsTakenUpButABrokenOneIsNot(
      String app, Provider provider, Credential credential) throws IOException {
    Sender sender = Sender.of(belfry, app, provider);
    SimulatedApp simulated = belfry.simulator().app(app);
    Object file =
        provider == Provider.APNS
            ? simulated.apnsSettings().get("key-file")
            : simulated.fcmSettings().get("service-account-file");
    Phone phone = sender.phone();

    Files.writeString(Path.of(file.toString()), "half a ke");
    Waiting.patiently().until(() -> sender.credential().has("keyFileProblem"));
    sender.app().awaitOutcome(sender.send(phone), Status.ACCEPTED);
    simulated.rotate(credential);

    sender.app().awaitOutcome(sender.send(phone), Status.ACCEPTED);
    assertThat(sender.awaitState("ok").has("keyFileProblem")).isFalse();
  }

  @Test
  void aCertificatesExpiryIsShown() {
    Sender sender = Sender.of(belfry, "dispatch-certificate", Provider.APNS);

    Instant expiry = Instant.parse(sender.credential().path("expiresAt").asText());

    assertThat(expiry).isInTheFuture();
    assertThat(sender.metric("belfry_credential_expiry_seconds", "environment=\"production\""))
        .isEqualTo((double) expiry.getEpochSecond());
  }

  @Test
  void theWrongEnvironmentCostsNoToken() {
    Sender sender = Sender.of(belfry, "dispatch-misdirected", Provider.APNS);
    List<Phone> phones = sender.phones(100);
    var apns = belfry.simulator().apns();
    phones.forEach(phone -> apns.declare(phone.token(), ApnsEnvironment.SANDBOX));

    String id = sender.send(phones);

    assertThat(sender.awaitState("braked").path("detail").asText()).isEqualTo("BadDeviceToken");
    phones.forEach(phone -> apns.declare(phone.token(), ApnsEnvironment.PRODUCTION));
    sender.app().awaitCount(id, Status.ACCEPTED, 100);
    sender.awaitState("ok");
  }

  @Test
  void aLargeCleanUpIsNotMistakenForAWrongSetting() {
    Sender sender = Sender.of(belfry, "dispatch-cleanup", Provider.APNS);
    List<Phone> phones = sender.phones(40);
    sender.allRequests().always(Fault.status(410, "Unregistered"));

    sender.app().awaitCount(sender.send(phones), Status.FAILED, 40);

    Waiting.patiently().until(() -> phones.stream().noneMatch(sender::active));
    assertThat(sender.credential().path("state").asText()).isEqualTo("ok");
  }

  @Test
  void anAppSeesItsOwnCredentialsAndAUserNone() {
    AppClient app = belfry.app("dispatch");

    assertThat(app.items("/v1/providers"))
        .extracting(item -> item.path("app").asText() + " " + item.path("provider").asText())
        .containsExactly("dispatch apns", "dispatch apns", "dispatch fcm");
    assertThat(belfry.admin().items("/v1/providers"))
        .extracting(item -> item.path("app").asText())
        .contains("dispatch", "dispatch-letters");
    app.asUser("someone").get("/v1/providers").expect(403);
    belfry.anonymous().get("/v1/providers").expect(401);
  }
}
