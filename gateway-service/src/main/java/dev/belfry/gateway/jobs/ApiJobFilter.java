package dev.belfry.gateway.jobs;

import dev.belfry.kit.http.Problem;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.settings.GatewaySettings;
import dev.belfry.settings.GatewaySettings.Job;
import dev.belfry.settings.Settings;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;

/** Turns away requests that are routed to a replica which was set up for other jobs. */
@jakarta.ws.rs.ext.Provider
class ApiJobFilter implements ContainerRequestFilter {
  private final GatewaySettings gateway;

  ApiJobFilter(Settings settings) {
    this.gateway = settings.gateway();
  }

  @Override
  public void filter(ContainerRequestContext request) {
    if (!gateway.runs(Job.API)
        && Service.owning(request.getUriInfo().getPath()) == Service.GATEWAY) {
      throw Problem.of(503, "This replica serves no requests: its belfry.gateway.jobs has no api");
    }
  }
}
