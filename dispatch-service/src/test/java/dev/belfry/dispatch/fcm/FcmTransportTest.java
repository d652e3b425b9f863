package dev.belfry.dispatch.fcm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.App;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both transports against the simulator, where nothing may tell them apart. */
@ParameterizedClass
@ValueSource(strings = {"direct", "sdk"})
class FcmTransportTest {
  private static final int IN_FLIGHT = 4;

  @TempDir static Path folder;
  private static SimulatedFcm fcm;

  @Parameter String kind;
  private App app;
  private Transport transport;
  private String token;

  @BeforeAll
  static void start() {
    fcm = SimulatedFcm.start(folder);
  }

  @AfterAll
  static void stop() {
    fcm.close();
  }

  @BeforeEach
  void open() {
    app = fcm.app(Map.of("transport", kind, "limits", Map.of("max-in-flight", IN_FLIGHT)));
    FcmConnector connector = new FcmConnector(fcm.vertx(), Clock.systemUTC());
    transport = connector.credentials(app).get(0).opener().get();
    token = fcm.simulator().fcm().newToken();
  }

  @AfterEach
  void close() {
    transport.close();
  }

  @Test
  void theRenderedMessageArrivesWithItsOverrides() {
    Delivery delivery =
        delivery(
            """
            {'title': 'Tür <&>', 'body': 'Hi 😀', 'badge': 2, 'data': {'n': [1, {'a': true}]},
             'apns': {'aps': {'relevance-score': 0.25}, 'own': [1, null, {'big': 12345678901}]},
             'fcm': {'android': {'direct_boot_ok': true, 'notification': {'color': '#00ff00'}},
                     'fcm_options': {'analytics_label': 'spring'}}}
            """);

    assertThat(send(delivery).join()).isEqualTo(Answer.ACCEPTED);

    String rendered = FcmPayloads.render(delivery, app.settings(), Samples.NOW).body();
    Received arrived = fcm.simulator().journal().accepted(token).get(0);
    assertThat(Json.parse(arrived.body().getBytes(UTF_8)))
        .isEqualTo(Json.parse(rendered.getBytes(UTF_8)));
    assertThat(arrived.header("x-firebase-client") != null).isEqualTo(kind.equals("sdk"));
    assertThat(arrived.header("accept-encoding")).isNull();
  }

  static Stream<Arguments> replies() {
    Duration wait = Duration.ofSeconds(7);
    Fault unavailable = Fault.status(503, "UNAVAILABLE");
    Fault quota = Fault.status(429, "QUOTA_EXCEEDED");
    return Stream.of(
        arguments(Fault.raw(200, "text/plain", "fine"), Answer.ACCEPTED),
        arguments(Fault.status(404, "UNREGISTERED"), new Answer.TokenGone("UNREGISTERED", null)),
        arguments(
            Fault.status(400, "INVALID_TOKEN"), new Answer.TokenGone("INVALID_ARGUMENT", null)),
        arguments(
            Fault.status(400, "INVALID_ARGUMENT"), Answer.Refused.payload("INVALID_ARGUMENT")),
        arguments(
            Fault.status(403, "SENDER_ID_MISMATCH"), new Answer.TokenDoubted("SENDER_ID_MISMATCH")),
        arguments(
            Fault.status(401, "THIRD_PARTY_AUTH_ERROR"),
            new Answer.Refused("third-party-credential", "THIRD_PARTY_AUTH_ERROR")),
        arguments(Fault.status(404), Answer.Denied.device("NOT_FOUND")),
        arguments(quota, new Answer.Unavailable("QUOTA_EXCEEDED", Duration.ofMinutes(1))),
        arguments(quota.retryAfter(wait), new Answer.Unavailable("QUOTA_EXCEEDED", wait)),
        arguments(unavailable, new Answer.Unavailable("UNAVAILABLE", Duration.ZERO)),
        arguments(unavailable.retryAfter(wait), new Answer.Unavailable("UNAVAILABLE", wait)),
        arguments(Fault.htmlBadGateway(), new Answer.Unavailable("HTTP 502", Duration.ZERO)),
        arguments(
            Fault.raw(307, "text/plain", "").header("location", "/elsewhere"),
            new Answer.Unavailable("HTTP 307", Duration.ZERO)));
  }

  @ParameterizedTest
  @MethodSource("replies")
  void aReplyIsClassifiedAfterOneRequest(Fault reply, Answer expected) {
    fcm.simulator().fcm().forToken(token).next(reply);

    assertThat(send().join()).isEqualTo(expected);
    assertThat(requests()).hasSize(1);
  }

  @Test
  void aRefusedAccessTokenIsReplacedOnce() {
    fcm.simulator().fcm().forToken(token).always(Fault.status(401));

    assertThat(send().join()).isEqualTo(new Answer.Misconfigured("UNAUTHENTICATED"));
    assertThat(requests()).hasSize(2);
  }

  @Test
  void aResetLeavesTheOutcomeUnknownAndIsNotRepeated() {
    fcm.simulator().fcm().forToken(token).next(Fault.reset());

    assertThatThrownBy(send()::join)
        .isInstanceOf(CompletionException.class)
        .hasCauseInstanceOf(io.vertx.core.http.StreamResetException.class);
    assertThat(requests()).hasSize(1);
  }

  @Test
  void cancelledRequestsMakeRoomForOthers() {
    fcm.simulator().fcm().forToken(token).times(IN_FLIGHT, Fault.hang());
    List<CompletableFuture<Answer>> hanging = Stream.generate(this::send).limit(IN_FLIGHT).toList();
    fcm.simulator().journal().awaitReceived(token, IN_FLIGHT);

    hanging.forEach(answer -> answer.cancel(false));

    // The abandoned connection may still take the next request down with it, so any end will do.
    assertThat(send().handle((answer, failure) -> "ended")).succeedsWithin(Duration.ofMinutes(1));
  }

  private List<Received> requests() {
    return fcm.simulator().journal().received(token);
  }

  private CompletableFuture<Answer> send() {
    return send(delivery("{'body': 'Hi'}"));
  }

  private CompletableFuture<Answer> send(Delivery delivery) {
    return transport.send(List.of(delivery), Samples.NOW).get(0);
  }

  private Delivery delivery(String request) {
    return Samples.delivery(Samples.notification(Samples.json(request)), Provider.FCM, token);
  }
}
