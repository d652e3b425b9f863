package dev.belfry.kit.auth;

import dev.belfry.kit.telemetry.RouteLabels;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ResourceInfo;

/** Refuses strangers at every route that is not {@link Open}, even one that forgets to ask. */
@jakarta.ws.rs.ext.Provider
class AuthenticationFilter implements ContainerRequestFilter {
  private final Access access;
  private final ResourceInfo route;

  AuthenticationFilter(Access access, ResourceInfo route) {
    this.access = access;
    this.route = route;
  }

  @Override
  public void filter(ContainerRequestContext request) {
    RouteLabels.noteCurrentRoute();
    if (!route.getResourceClass().isAnnotationPresent(Open.class)
        && !route.getResourceMethod().isAnnotationPresent(Open.class)) {
      access.caller();
    }
  }
}
