package dev.belfry.kit.reference;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.kit.Lifecycle;
import dev.belfry.kit.Service;
import dev.belfry.kit.auth.Open;
import dev.belfry.kit.http.Problem;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;

/** Serves the reference. It describes the product and not an installation, so it is open. */
@Open
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
public class ReferenceResource {
  private final Lifecycle lifecycle;

  ReferenceResource(Lifecycle lifecycle) {
    this.lifecycle = lifecycle;
  }

  /** The routes of this process alone. */
  @GET
  @Path("q/openapi")
  public JsonNode ownRoutes() {
    return Reference.openApi(lifecycle.services());
  }

  @GET
  @Path("docs/openapi.json")
  public JsonNode allRoutes() {
    return Reference.openApi(List.of(Service.values()));
  }

  @GET
  @Path("docs/asyncapi.json")
  public JsonNode topics() {
    return Reference.asyncApi();
  }

  @GET
  @Path("docs/schemas/{name}.json")
  public JsonNode schema(@PathParam("name") String name) {
    return Reference.schema(name).orElseThrow(() -> Problem.of(404, "There is no such schema"));
  }
}
