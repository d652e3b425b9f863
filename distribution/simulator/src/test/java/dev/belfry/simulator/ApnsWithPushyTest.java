package dev.belfry.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.eatthepath.pushy.apns.ApnsClient;
import com.eatthepath.pushy.apns.ApnsClientBuilder;
import com.eatthepath.pushy.apns.PushNotificationResponse;
import com.eatthepath.pushy.apns.auth.ApnsSigningKey;
import com.eatthepath.pushy.apns.util.SimpleApnsPushNotification;
import dev.belfry.simulator.apns.Apns;
import dev.belfry.simulator.apns.ApnsEnvironment;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Pushy skips ALPN and signs its JWTs in DER. */
class ApnsWithPushyTest extends SimulatorTestBase {
  private final EventLoopGroup threads = new NioEventLoopGroup(1);
  private final Apns apns = simulator.apns();
  private final String token = apns.newToken();

  @AfterEach
  void stopClients() {
    threads.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
  }

  @Test
  void recordsWhatTheDeviceReceived() throws Exception {
    assertThat(outcome(byKey(Port.APNS), token)).isEqualTo("accepted");

    Received push = journal.awaitAccepted(token);
    assertThat(push.json().at("/aps/alert").asText()).isEqualTo("Grüße 🔔");
    assertThat(push.header("apns-topic")).isEqualTo("com.example.demo");
    assertThat(List.of(push.provider(), push.app(), push.environment()))
        .containsExactly("apns", "demo", "production");
  }

  @Test
  void aDeclaredTokenWorksInItsOwnEnvironmentOnly() throws Exception {
    String sandboxToken = apns.newToken(ApnsEnvironment.SANDBOX);

    assertThat(outcome(byKey(Port.APNS), sandboxToken)).isEqualTo("BadDeviceToken");
    assertThat(outcome(byKey(Port.APNS_SANDBOX), sandboxToken)).isEqualTo("accepted");
    assertThat(journal.received(sandboxToken))
        .extracting(Received::status)
        .containsExactly(400, 200);
  }

  @Test
  void aKeyCanBeRevokedRestoredAndReplaced() throws Exception {
    ApnsClient client = byKey(Port.APNS);
    app.revoke(Credential.APNS_KEY);
    assertThat(outcome(client, token)).isEqualTo("InvalidProviderToken");
    app.restore(Credential.APNS_KEY);
    assertThat(outcome(client, token)).isEqualTo("accepted");
    app.rotate(Credential.APNS_KEY);
    assertThat(outcome(client, token)).isEqualTo("InvalidProviderToken");
    assertThat(outcome(byKey(Port.APNS), token)).isEqualTo("accepted");
  }

  @Test
  void aCertificateCanBeRevokedAndReplaced() throws Exception {
    ApnsClient client = byCertificate();
    assertThat(outcome(client, token)).isEqualTo("accepted");
    app.revoke(Credential.APNS_CERTIFICATE);
    assertThat(outcome(client, token)).isEqualTo("BadCertificate");
    app.rotate(Credential.APNS_CERTIFICATE);
    assertThat(outcome(client, token)).isEqualTo("BadCertificate");
    assertThat(outcome(byCertificate(), token)).isEqualTo("accepted");
  }

  @Test
  void anExpiredJwtIsRefusedAndTheNextIsCounted() throws Exception {
    ApnsClient client = byKey(Port.APNS);
    assertThat(outcome(client, token)).isEqualTo("accepted");
    apns.expireJwts("demo");

    assertThat(outcome(client, token)).isEqualTo("ExpiredProviderToken");
    assertThat(outcome(byKey(Port.APNS), token)).isEqualTo("accepted");
    assertThat(apns.counts("demo").authTokens()).isEqualTo(2);
    assertThat(apns.counts("demo").connections()).isEqualTo(2);
  }

  @Test
  void aDeadTokenCarriesItsTimestamp() throws Exception {
    Instant since = Instant.parse("2026-01-15T12:00:00Z");
    apns.forToken(token).next(Fault.status(410, "Unregistered").timestamp(since));

    assertThat(push(byKey(Port.APNS), token).get().getTokenInvalidationTimestamp()).contains(since);
  }

  @Test
  void holdsAClientToTheStreamLimit() throws Exception {
    apns.limitStreams(20);
    apns.forAll().always(Fault.delay(Duration.ofMillis(50)));
    ApnsClient client = byKey(Port.APNS);

    IntStream.range(0, 100)
        .mapToObj(unused -> push(client, token))
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(journal.accepted(token)).hasSize(100);
    assertThat(apns.counts().peakStreams()).isBetween(2, 20);
    assertThat(apns.counts().refusedStreams()).isZero();
  }

  @Test
  void aHungRequestHoldsUpNoOther() throws Exception {
    apns.forToken(token).next(Fault.hang());
    ApnsClient client = byKey(Port.APNS);
    var hung = push(client, token);

    assertThat(journal.awaitReceived(token, 1).get(0).reason()).isEqualTo("hang");
    assertThat(outcome(client, token)).isEqualTo("accepted");
    assertThat(hung).isNotDone();
    assertThat(apns.counts("demo").peakInFlight()).isEqualTo(2);
  }

  @Test
  void aResetSparesTheConnectionAndACloseDoesNot() throws Exception {
    apns.forToken(token).next(Fault.reset(), Fault.close().afterAccepting());
    ApnsClient client = byKey(Port.APNS);

    assertThatThrownBy(() -> outcome(client, token)).isInstanceOf(ExecutionException.class);
    assertThatThrownBy(() -> outcome(client, token)).isInstanceOf(ExecutionException.class);

    assertThat(apns.counts("demo").connections()).isEqualTo(1);
    assertThat(journal.received(token)).extracting(Received::accepted).containsExactly(false, true);
  }

  private ApnsClient byKey(Port port) throws Exception {
    Map<String, Object> settings = app.apnsSettings();
    return builder(port)
        .setSigningKey(
            ApnsSigningKey.loadFromPkcs8File(
                Path.of((String) settings.get("key-file")).toFile(),
                (String) settings.get("team-id"),
                (String) settings.get("key-id")))
        .build();
  }

  private ApnsClient byCertificate() throws Exception {
    Map<String, Object> settings = app.apnsCertificateSettings();
    return builder(Port.APNS)
        .setClientCredentials(
            Path.of((String) settings.get("certificate-file")).toFile(),
            (String) settings.get("certificate-password"))
        .build();
  }

  private ApnsClientBuilder builder(Port port) {
    URI url = URI.create(simulator.url(port));
    return new ApnsClientBuilder()
        .setApnsServer(url.getHost(), url.getPort())
        .setEventLoopGroup(threads)
        .setTrustedServerCertificateChain(simulator.caFile().toFile());
  }

  private static CompletableFuture<PushNotificationResponse<SimpleApnsPushNotification>> push(
      ApnsClient client, String token) {
    return client.sendNotification(
        new SimpleApnsPushNotification(token, app.topic(), quoted("{'aps':{'alert':'Grüße 🔔'}}")));
  }

  private static String outcome(ApnsClient client, String token) throws Exception {
    var response = push(client, token).get(30, TimeUnit.SECONDS);
    return response.isAccepted() ? "accepted" : response.getRejectionReason().orElseThrow();
  }
}
