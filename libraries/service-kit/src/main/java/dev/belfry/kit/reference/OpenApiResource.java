package dev.belfry.kit.reference;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.kit.auth.Open;
import dev.belfry.kit.lifecycle.Lifecycle;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;

/**
 * Serves the routes of this process alone. That describes the product and not an installation, so
 * it is open.
 */
@Open
@Path("/q/openapi")
@Produces(MediaType.APPLICATION_JSON)
public class OpenApiResource {
  private final Lifecycle lifecycle;

  OpenApiResource(Lifecycle lifecycle) {
    this.lifecycle = lifecycle;
  }

  @GET
  public JsonNode ownRoutes() {
    return Reference.openApi(lifecycle.services());
  }
}
