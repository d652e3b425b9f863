package dev.belfry.kit.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Subject;
import dev.belfry.pipeline.Carrier;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Routed;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.AttributesBuilder;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.common.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * One span for each traced record of a batch, lasting until the batch's effects are durable. Its
 * parent is the span in the record's header, or after a stored wait the one in the message.
 */
final class Spans implements Trace {
  /** Keeps one traced broadcast from making a span for each of a million devices. */
  static final int MOST_PER_NOTIFICATION = 16;

  private record Key(String app, String id, @Nullable String user, @Nullable String device) {
    static Key exact(Subject subject) {
      return new Key(subject.app(), subject.notificationId(), subject.user(), subject.deviceId());
    }

    Key anyDevice() {
      return new Key(app, id, user, null);
    }

    Key anyUser() {
      return new Key(app, id, null, null);
    }
  }

  private final Tracer tracer;
  private final String work;
  private final double newTraces;
  private final long beganNanos = Clock.getDefault().now();
  private final Map<Key, Span> open = new HashMap<>();
  private final Map<Key, Integer> readOfEach = new HashMap<>();

  Spans(Tracer tracer, String work, double newTraces) {
    this.tracer = tracer;
    this.work = work;
    this.newTraces = newTraces;
  }

  @Override
  public synchronized void read(ConsumerRecord<String, byte[]> record, Object decoded) {
    if (!(decoded instanceof Carrier carrier) || carrier.message().traceparent() == null) {
      return;
    }
    Header header = record.headers().lastHeader(HEADER);
    SpanContext parent =
        TraceParent.read(
            header == null || header.value() == null
                ? carrier.message().traceparent()
                : new String(header.value(), UTF_8));
    Key key = Key.exact(carrier);
    if (parent.isSampled()
        && !open.containsKey(key)
        && readOfEach.merge(key.anyUser(), 1, Integer::sum) <= MOST_PER_NOTIFICATION) {
      start(key, carrier, parent)
          .setAttribute("messaging.system", "kafka")
          .setAttribute("messaging.destination.name", record.topic())
          .setAttribute("messaging.destination.partition.id", Integer.toString(record.partition()))
          .setAttribute("messaging.kafka.offset", record.offset());
    }
  }

  @Override
  public synchronized Routed adopt(Routed record) {
    if (record instanceof Request request
        && request.resume() == null
        && ThreadLocalRandom.current().nextDouble() < newTraces
        && !TraceParent.read(request.message().traceparent()).isValid()) {
      Key key = Key.exact(request).anyUser();
      Span root =
          open.containsKey(key) ? open.get(key) : start(key, request, SpanContext.getInvalid());
      return new Request(request.message().tracedBy(TraceParent.of(root)), request.to(), null);
    }
    return record;
  }

  @Override
  public synchronized @Nullable Header headerFor(Routed record) {
    Span span = record instanceof Carrier carrier ? spanOf(carrier) : null;
    return span == null ? null : new RecordHeader(HEADER, TraceParent.of(span).getBytes(UTF_8));
  }

  @Override
  public synchronized void note(Outcome outcome) {
    Span span = find(outcome);
    if (span != null) {
      AttributesBuilder about = Attributes.builder();
      if (outcome.reason() != null) {
        about.put("belfry.reason", outcome.reason());
      }
      span.addEvent(outcome.status().wire(), about.build());
      if (outcome.status() == Status.FAILED) {
        span.setStatus(StatusCode.ERROR);
      }
    }
  }

  @Override
  public synchronized ProviderCall call(Delivery delivery) {
    Span parent = spanOf(delivery);
    if (parent == null) {
      return ProviderCall.UNTRACED;
    }
    Span call =
        span("send " + delivery.provider().wire(), delivery, parent.getSpanContext())
            .setSpanKind(SpanKind.CLIENT)
            .setAttribute("belfry.provider", delivery.provider().wire())
            .setAttribute("belfry.device.id", delivery.deviceId())
            .setAttribute("belfry.attempt", delivery.attempt().failures() + 1L)
            .startSpan();
    return (answer, failed) ->
        call.setAttribute("belfry.answer", answer)
            .setStatus(failed ? StatusCode.ERROR : StatusCode.UNSET)
            .end();
  }

  @Override
  public synchronized void end(@Nullable Throwable failure) {
    for (Span span : open.values()) {
      if (failure != null) {
        // An exception's message may quote users' data.
        span.setStatus(StatusCode.ERROR).setAttribute("error.type", failure.getClass().getName());
      }
      span.end();
    }
    open.clear();
  }

  /** Intake and timers read no {@link Carrier}, so their spans begin with what they publish. */
  private @Nullable Span spanOf(Carrier carrier) {
    String traceparent = carrier.message().traceparent();
    if (traceparent == null) {
      return null;
    }
    Span span = find(carrier);
    Key whole = Key.exact(carrier).anyUser();
    if (span != null || readOfEach.containsKey(whole)) {
      return span;
    }
    SpanContext parent = TraceParent.read(traceparent);
    return parent.isSampled() ? start(whole, carrier, parent) : null;
  }

  private @Nullable Span find(Subject subject) {
    if (open.isEmpty()) {
      return null;
    }
    Key key = Key.exact(subject);
    return open.getOrDefault(key, open.getOrDefault(key.anyDevice(), open.get(key.anyUser())));
  }

  private Span start(Key key, Carrier carrier, SpanContext parent) {
    Span span =
        span(work, carrier, parent)
            .setSpanKind(SpanKind.CONSUMER)
            .setStartTimestamp(beganNanos, TimeUnit.NANOSECONDS)
            .startSpan();
    open.put(key, span);
    return span;
  }

  private SpanBuilder span(String name, Subject subject, SpanContext parent) {
    return tracer
        .spanBuilder(name)
        .setParent(Context.root().with(Span.wrap(parent)))
        .setAttribute("belfry.app", subject.app())
        .setAttribute("belfry.notification.id", subject.notificationId());
  }
}
