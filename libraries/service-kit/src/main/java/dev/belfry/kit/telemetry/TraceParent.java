package dev.belfry.kit.telemetry;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads and writes the W3C {@code traceparent}. */
final class TraceParent {
  private static final TextMapGetter<String> ITSELF =
      new TextMapGetter<>() {
        @Override
        public Iterable<String> keys(String text) {
          return List.of(Trace.HEADER);
        }

        @Override
        public @Nullable String get(@Nullable String text, String key) {
          return key.equals(Trace.HEADER) ? text : null;
        }
      };

  private TraceParent() {}

  /** An absent or malformed one gives a context that is neither valid nor sampled. */
  static SpanContext read(@Nullable String text) {
    return text == null
        ? SpanContext.getInvalid()
        : Span.fromContext(
                W3CTraceContextPropagator.getInstance().extract(Context.root(), text, ITSELF))
            .getSpanContext();
  }

  static String of(Span span) {
    SpanContext context = span.getSpanContext();
    return String.join(
        "-", "00", context.getTraceId(), context.getSpanId(), context.getTraceFlags().asHex());
  }
}
