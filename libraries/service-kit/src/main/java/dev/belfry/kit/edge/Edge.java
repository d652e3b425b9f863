package dev.belfry.kit.edge;

import dev.belfry.kit.auth.Authenticator;
import dev.belfry.kit.http.Holdings;
import dev.belfry.settings.Settings;
import io.quarkus.vertx.http.runtime.RouteConstants;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;

/** Puts a {@link PendingRequest} before every route of the public port. */
@Singleton
class Edge {
  void install(
      @Observes Router router, Event<EdgeRules> routes, Authenticator callers, Settings settings) {
    EdgeRules rules = new EdgeRules();
    routes.fire(rules);
    Capacity capacity = Capacity.of(settings.postgres().poolSize());
    router
        .route()
        .order(RouteConstants.ROUTE_ORDER_BEFORE_DEFAULT)
        .handler(request -> new PendingRequest(request, capacity, rules, callers).begin());
  }

  /**
   * Holds the request back until its turn. Quarkus REST must have seen it before its body is read,
   * because it fails on an HTTP/2 request that has ended.
   */
  @PreMatching
  @jakarta.ws.rs.ext.Provider
  static class Handover implements ContainerRequestFilter {
    @Override
    public void filter(ContainerRequestContext request) {
      ResteasyReactiveRequestContext route =
          (ResteasyReactiveRequestContext)
              ((ResteasyReactiveContainerRequestContext) request).getServerRequestContext();
      RoutingContext routing = route.unwrap(RoutingContext.class);
      // A route goes on working when its client hangs up, so only its own end frees its share.
      route.registerCompletionCallback(failure -> Holdings.of(routing).release());
      route.suspend();
      PendingRequest.of(routing).precede(route::resume, route::close);
    }
  }
}
