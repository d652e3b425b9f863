package dev.belfry.dispatch.expo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.ExpoSettings;
import dev.belfry.simulator.Port;
import dev.belfry.simulator.Simulator;
import dev.belfry.simulator.script.Fault;
import io.vertx.core.Vertx;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole batches against the simulator. From outside, a test cannot choose what shares a batch. */
class ExpoTransportTest {
  @TempDir static Path folder;
  private static Simulator simulator;
  private static Vertx vertx;
  private ExpoTransport transport;

  @BeforeAll
  static void start() {
    simulator = Simulator.start(folder);
    vertx = Vertx.vertx();
  }

  @AfterAll
  static void stop() {
    vertx.close();
    simulator.close();
  }

  /** A shared transport could hand a test the connection that the one before it has just broken. */
  @BeforeEach
  void open() {
    simulator.reset();
    Duration delay = Duration.ofMinutes(15);
    ExpoSettings expo =
        new ExpoSettings(
            null, URI.create(simulator.url(Port.EXPO)), simulator.caFile(), delay, null);
    transport =
        new ExpoTransport(
            new ExpoApi(vertx, "standard", expo), Samples.app("standard").settings(), delay);
  }

  @AfterEach
  void close() {
    transport.close();
  }

  @Test
  void aHundredShareARequestAndEachGetsItsOwnTicket() {
    List<Delivery> batch = deliveries(transport.mostPerRequest(), "@one/app");
    simulator
        .expo()
        .tickets()
        .forToken(token(batch.get(41)))
        .next(Fault.error("DeviceNotRegistered"));

    List<Answer> answers = send(batch);

    assertThat(simulator.expo().counts().requests()).isEqualTo(1);
    assertThat(answers.get(41)).isEqualTo(new Answer.TokenGone("DeviceNotRegistered", Samples.NOW));
    assertThat(answers.stream().filter(Answer.Accepted.class::isInstance))
        .extracting(answer -> ((Answer.Accepted) answer).followUp().id())
        .hasSize(99)
        .doesNotHaveDuplicates();
  }

  @Test
  void nineOfOneProjectAndOneOfAnotherAreSplitByProject() {
    List<Delivery> batch = deliveries(9, "@one/app");
    batch.addAll(3, deliveries(1, "@other/app"));

    assertThat(send(batch)).hasSize(10).allMatch(Answer.Accepted.class::isInstance);

    assertThat(simulator.expo().counts().requests()).isEqualTo(3);
    assertThat(batch).allMatch(each -> simulator.journal().accepted(token(each)).size() == 1);
  }

  @Test
  void aBadMessageFailsAlone() {
    List<Delivery> good = deliveries(8, "@one/app");
    List<Delivery> batch = new ArrayList<>(good);
    batch.add(
        0,
        delivery("{'body': 'Hi', 'data': {'blob': '%s'}}".formatted("x".repeat(5000)), "@one/app"));
    batch.add(5, delivery("{'body': 'Hi', 'expo': {'priority': 'utmost'}}", "@one/app"));

    List<Answer> answers = send(batch);

    assertThat(((Answer.Refused) answers.get(0)).reason()).isEqualTo("payload-too-large");
    assertThat(answers.get(5)).isEqualTo(Answer.Refused.payload("VALIDATION_ERROR"));
    assertThat(answers).filteredOn(Answer.Accepted.class::isInstance).hasSize(8);
    assertThat(good).allMatch(each -> simulator.journal().accepted(token(each)).size() == 1);
  }

  @Test
  void troubleAtExpoIsNotMetWithMoreRequests() {
    Duration wait = Duration.ofSeconds(7);
    simulator
        .expo()
        .forAll()
        .next(Fault.status(429, "TOO_MANY_REQUESTS").retryAfter(wait), Fault.htmlBadGateway());

    assertThat(send(deliveries(4, "@one/app")))
        .containsOnly(new Answer.Unavailable("TOO_MANY_REQUESTS", wait));
    assertThat(send(deliveries(4, "@one/app")))
        .containsOnly(new Answer.Unavailable("HTTP 502", Duration.ZERO));
    assertThat(simulator.expo().counts().requests()).isEqualTo(2);
  }

  @Test
  void aLostConnectionLeavesEveryOutcomeUnknown() {
    simulator.expo().forAll().next(Fault.close());

    assertThat(transport.send(deliveries(3, "@one/app"), Samples.NOW))
        .allSatisfy(
            answer -> assertThatThrownBy(answer::join).isInstanceOf(CompletionException.class));
  }

  private List<Answer> send(List<Delivery> batch) {
    return transport.send(batch, Samples.NOW).stream().map(CompletableFuture::join).toList();
  }

  private static List<Delivery> deliveries(int count, String project) {
    return new ArrayList<>(
        Stream.generate(() -> delivery("{'body': 'Hi'}", project)).limit(count).toList());
  }

  private static Delivery delivery(String request, String project) {
    return Samples.delivery(
        Samples.notification(Samples.json(request)),
        Provider.EXPO,
        simulator.expo().newToken(project));
  }

  private static String token(Delivery delivery) {
    return delivery.device().address().token();
  }
}
