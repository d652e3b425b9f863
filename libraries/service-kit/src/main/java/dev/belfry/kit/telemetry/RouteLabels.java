package dev.belfry.kit.telemetry;

import dev.belfry.kit.lifecycle.Service;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.config.MeterFilter;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Keeps the HTTP metrics' labels to known words. Quarkus labels a request that it refuses before
 * choosing a route, as for a wrong method, with the path itself, and paths hold users' ids.
 */
@Singleton
public class RouteLabels implements MeterFilter {
  /** The templates of the routes that have run. A path that only looks like one is not here. */
  private static final Set<String> ROUTES = ConcurrentHashMap.newKeySet();

  private static final Set<String> METHODS =
      Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");

  /** Called for a request that has been matched to a route. */
  public static void noteCurrentRoute() {
    Context request = Vertx.currentContext();
    String template = request == null ? null : request.getLocal("UrlPathTemplate");
    if (template != null) {
      ROUTES.add(template.endsWith("/") ? template.substring(0, template.length() - 1) : template);
    }
  }

  @Override
  public Meter.Id map(Meter.Id id) {
    String uri = id.getTag("uri");
    String method = id.getTag("method");
    if (uri == null || method == null) {
      return id;
    }
    boolean isRoute =
        ROUTES.contains(uri)
            && (uri.contains("/{")
                || ("SUCCESS".equals(id.getTag("outcome")) && !method.equals("OPTIONS")));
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
