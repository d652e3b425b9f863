package dev.belfry.kit.telemetry;

import dev.belfry.settings.TelemetrySettings;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporterBuilder;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.ConfigProvider;

/** This process's tracer. Without a collector there is none, and OpenTelemetry is never loaded. */
public interface Traces extends AutoCloseable {
  static Traces from(TelemetrySettings settings) {
    URI collector = settings.tracesUrl();
    return collector == null ? work -> Trace.OFF : Exported.to(collector, settings);
  }

  /** Begins to trace a batch, a claim of timers or a request. Its spans take the given name. */
  Trace begin(String work);

  @Override
  default void close() {}

  /** Spans wait in a bounded queue, so a slow collector loses spans and delays no push. */
  final class Exported implements Traces {
    private static final int MOST_WAITING_SPANS = 8192;

    private final SdkTracerProvider provider;
    private final Tracer tracer;
    private final double newTraces;

    Exported(SpanProcessor processor, String service, double newTraces) {
      Resource process =
          Resource.create(
              Attributes.of(
                  AttributeKey.stringKey("service.namespace"),
                  "belfry",
                  AttributeKey.stringKey("service.name"),
                  service));
      this.provider =
          SdkTracerProvider.builder().addResource(process).addSpanProcessor(processor).build();
      this.tracer = provider.get("dev.belfry");
      this.newTraces = newTraces;
    }

    private static Traces to(URI collector, TelemetrySettings settings) {
      boolean bare = collector.getPath().length() <= 1;
      OtlpHttpSpanExporterBuilder exporter =
          OtlpHttpSpanExporter.builder()
              .setEndpoint((bare ? collector.resolve("/v1/traces") : collector).toString())
              .setTimeout(Duration.ofSeconds(5));
      settings.tracesHeaders().forEach((name, value) -> exporter.addHeader(name, value.value()));
      return new Exported(
          BatchSpanProcessor.builder(exporter.build())
              .setMaxQueueSize(MOST_WAITING_SPANS)
              .setScheduleDelay(Duration.ofSeconds(1))
              .build(),
          ConfigProvider.getConfig()
              .getOptionalValue("quarkus.application.name", String.class)
              .orElse("belfry"),
          settings.newTraces());
    }

    @Override
    public Trace begin(String work) {
      return new Spans(tracer, work, newTraces);
    }

    @Override
    public void close() {
      provider.shutdown().join(1, TimeUnit.SECONDS);
    }
  }
}
