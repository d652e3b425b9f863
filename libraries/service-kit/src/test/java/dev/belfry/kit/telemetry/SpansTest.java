package dev.belfry.kit.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.Request;
import dev.belfry.settings.TelemetrySettings;
import dev.belfry.settings.TelemetrySettings.LoggedOutcomes;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpansTest {
  private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";
  private static final String PRODUCER = "00f067aa0ba902b7";
  private static final String SAMPLED = "00-" + TRACE + "-" + PRODUCER + "-01";

  private final List<SpanData> ended = new ArrayList<>();

  @Test
  void eachStageIsAChildOfTheOneBefore() {
    Delivery delivery = delivery(SAMPLED, "ann");
    Trace intake = traces(0).begin("intake");
    Header parent = intake.headerFor(request(SAMPLED));
    intake.end(null);

    Trace dispatch = traces(0).begin("dispatch");
    dispatch.read(record(parent), delivery);
    dispatch.call(delivery).end("refused", true);
    dispatch.note(Outcome.of(delivery, Status.FAILED, Instant.EPOCH).because("refused"));
    dispatch.end(null);

    assertThat(ended)
        .extracting(SpanData::getName, SpanData::getTraceId, SpanData::getParentSpanId)
        .containsExactly(
            tuple("intake", TRACE, PRODUCER),
            tuple("send inbox", TRACE, ended.get(2).getSpanId()),
            tuple("dispatch", TRACE, ended.get(0).getSpanId()));
    assertThat(ended.get(2).getEvents()).extracting(EventData::getName).containsExactly("failed");
    assertThat(ended.get(1).getStatus().getStatusCode()).isEqualTo(StatusCode.ERROR);
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(strings = {"", "nonsense", "00-" + TRACE + "-" + PRODUCER + "-00"})
  void makesNoSpanUnlessTheProducerSampledIt(String traceparent) {
    Delivery delivery = delivery(traceparent, "ann");
    Trace trace = traces(0).begin("stage");
    trace.read(record(), delivery);
    assertThat(trace.headerFor(trace.adopt(request(traceparent)))).isNull();
    assertThat(trace.call(delivery)).isSameAs(ProviderCall.UNTRACED);
    trace.end(null);
    assertThat(ended).isEmpty();
  }

  @Test
  void startsATraceForANewRequestButOverrulesNoProducer() {
    Request declined = request("00-" + TRACE + "-" + PRODUCER + "-00");
    Trace trace = traces(1).begin("intake");
    assertThat(trace.adopt(declined)).isSameAs(declined);
    Request adopted = (Request) trace.adopt(request(null));
    trace.end(null);

    assertThat(ended).hasSize(1);
    assertThat(ended.get(0).getParentSpanContext().isValid()).isFalse();
    assertThat(adopted.message().traceparent()).contains(ended.get(0).getSpanId());
  }

  @Test
  void tracesOnlyAFewRecipientsOfABroadcast() {
    Trace trace = traces(0).begin("stage");
    for (int user = 0; user < 1000; user++) {
      trace.read(record(), delivery(SAMPLED, "user-" + user));
    }
    assertThat(trace.headerFor(delivery(SAMPLED, "user-999"))).isNull();
    trace.end(null);
    assertThat(ended).hasSize(Spans.MOST_PER_NOTIFICATION);
  }

  @Test
  void aFailureIsNamedButNotQuoted() {
    Trace trace = traces(0).begin("stage");
    trace.read(record(), delivery(SAMPLED, "ann"));
    trace.end(new IllegalStateException("private words"));
    assertThat(ended.toString()).contains("IllegalStateException").doesNotContain("private words");
  }

  @Test
  void withoutACollectorNothingIsMadeForABatch() {
    var settings = new TelemetrySettings(false, LoggedOutcomes.NONE, null, Map.of(), 1);
    assertThat(Traces.from(settings).begin("stage")).isSameAs(Trace.OFF);
  }

  private Traces traces(double newTraces) {
    SpanExporter list =
        new SpanExporter() {
          @Override
          public CompletableResultCode export(Collection<SpanData> spans) {
            ended.addAll(spans);
            return flush();
          }

          @Override
          public CompletableResultCode flush() {
            return CompletableResultCode.ofSuccess();
          }

          @Override
          public CompletableResultCode shutdown() {
            return flush();
          }
        };
    return new Traces.Exported(SimpleSpanProcessor.create(list), "test", newTraces);
  }

  private static ConsumerRecord<String, byte[]> record(Header... headers) {
    ConsumerRecord<String, byte[]> record = new ConsumerRecord<>("topic", 0, 0, "", new byte[0]);
    Arrays.stream(headers).forEach(record.headers()::add);
    return record;
  }

  private static Request request(String traceparent) {
    Notification content =
        NotificationReader.read("{\"to\":{\"everyone\":true},\"body\":\"Hi\"}".getBytes(UTF_8));
    Instant now = Instant.EPOCH;
    Message message = new Message("app", "n", content, Lane.BULK, now, now, null, traceparent);
    return new Request(message, content.to(), null);
  }

  private static Delivery delivery(String traceparent, String user) {
    Presentation plain = new Presentation(null, null, null, false);
    return new Delivery(
        request(traceparent).message(), user, Device.INBOX, plain, Attempt.FIRST, false);
  }
}
