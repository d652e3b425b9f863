package dev.belfry.system.payloads;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@SystemTest
class RevokedChannelsTest {
  private static final String APP = "channels-revoked";

  @ParameterizedTest
  @CsvSource({"EXPO, EXPO", "WEB_PUSH, VAPID", "SMS, SMS"})
  void aRevokedCredentialPausesAndResumesAndLosesNothing(
      Provider provider, Credential credential, Belfry belfry) {
    AppClient app = belfry.app(APP);
    List<Phone> phones =
        Stream.generate(() -> app.register(Names.unique("user"), provider)).limit(6).toList();
    belfry.simulator().app(APP).revoke(credential);

    String id =
        app.send(
            Map.of(
                "to", Map.of("users", phones.stream().map(Phone::user).toList()),
                "body", "Hi",
                "route", Map.of("channels", List.of(provider.channel().wire()))));

    Waiting.patiently().until(() -> state(app, provider).equals("paused"));
    belfry.simulator().app(APP).restore(credential);
    app.awaitCount(id, Status.ACCEPTED, phones.size());
    assertThat(phones).allMatch(phone -> phone.pushes().size() == 1);
  }

  private static String state(AppClient app, Provider provider) {
    return app.items("/v1/providers").stream()
        .filter(item -> item.path("provider").asText().equals(provider.wire()))
        .findFirst()
        .orElseThrow()
        .path("state")
        .asText();
  }
}
