package dev.belfry.system.ops;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.belfry.testbed.Waiting;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import io.opentelemetry.proto.trace.v1.ScopeSpans;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** An OTLP/HTTP collector on loopback. */
final class Collector implements AutoCloseable {
  /** A span, with its resource's attributes among its own. */
  record Seen(
      String trace,
      String id,
      String parent,
      String name,
      Map<String, String> attributes,
      List<String> events) {}

  /** A span of a backend's own, which Belfry is to continue. */
  record Producer(String trace, String span) {
    static Producer random() {
      String digits = UUID.randomUUID().toString().replace("-", "");
      return new Producer(digits, digits.substring(16));
    }

    String traceparent() {
      return "00-" + trace + "-" + span + "-01";
    }
  }

  private final HttpServer server;
  private final List<Seen> spans = new CopyOnWriteArrayList<>();
  private final Set<String> authorizations = ConcurrentHashMap.newKeySet();

  Collector(int port) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext("/v1/traces", this::take);
    server.start();
  }

  List<Seen> spans(Producer producer) {
    return spans.stream().filter(span -> span.trace().equals(producer.trace())).toList();
  }

  Set<String> authorizations() {
    return authorizations;
  }

  /** The spans from the producer's down to the one that is wanted, once all have arrived. */
  List<Seen> awaitChain(Producer producer, Predicate<Seen> wanted) {
    List<Seen> chain = new ArrayList<>();
    Waiting.patiently()
        .untilAsserted(
            () -> {
              List<Seen> all = spans(producer);
              Map<String, Seen> byId =
                  all.stream().collect(toMap(Seen::id, span -> span, (first, again) -> first));
              chain.clear();
              for (Seen span = all.stream().filter(wanted).findFirst().orElse(null);
                  span != null;
                  span = byId.get(span.parent())) {
                chain.add(0, span);
              }
              assertThat(chain).as("%s", all).extracting(Seen::parent).startsWith(producer.span());
            });
    return chain;
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void take(HttpExchange exchange) throws IOException {
    try (exchange) {
      authorizations.addAll(exchange.getRequestHeaders().getOrDefault("Authorization", List.of()));
      for (ResourceSpans process :
          ExportTraceServiceRequest.parseFrom(exchange.getRequestBody()).getResourceSpansList()) {
        for (ScopeSpans scope : process.getScopeSpansList()) {
          scope.getSpansList().forEach(span -> spans.add(seen(process, span)));
        }
      }
      exchange.sendResponseHeaders(200, -1);
    }
  }

  private static Seen seen(ResourceSpans process, Span span) {
    return new Seen(
        hex(span.getTraceId()),
        hex(span.getSpanId()),
        hex(span.getParentSpanId()),
        span.getName(),
        Stream.concat(
                process.getResource().getAttributesList().stream(),
                span.getAttributesList().stream())
            .collect(toMap(KeyValue::getKey, pair -> pair.getValue().getStringValue())),
        span.getEventsList().stream().map(Span.Event::getName).toList());
  }

  private static String hex(ByteString id) {
    return HexFormat.of().formatHex(id.toByteArray());
  }
}
