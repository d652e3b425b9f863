package dev.belfry.kit.telemetry;

import dev.belfry.kit.Service;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.config.MeterFilter;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Keeps the HTTP metrics' labels to known words. Quarkus labels a request that it refuses before
 * choosing a route, as for a wrong method, with the path itself, and paths hold users' ids.
 */
@Singleton
class RouteLabels implements MeterFilter {
  private static final Set<String> METHODS =
      Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");

  @Override
  public Meter.Id map(Meter.Id id) {
    String uri = id.getTag("uri");
    String method = id.getTag("method");
    if (uri == null || method == null) {
      return id;
    }
    boolean isRoute =
        uri.contains("/{") || ("SUCCESS".equals(id.getTag("outcome")) && !method.equals("OPTIONS"));
    return id.withTag(Tag.of("uri", isRoute ? uri : prefixOf(uri)))
        .withTag(Tag.of("method", METHODS.contains(method) ? method : "other"));
  }

  private static String prefixOf(String path) {
    return Stream.of(Service.values())
        .flatMap(service -> service.prefixes().stream())
        .filter(path::startsWith)
        .map(prefix -> prefix + "/**")
        .findFirst()
        .orElse("other");
  }
}
