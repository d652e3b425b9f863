package dev.belfry.gateway.apidocs;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.gateway.pages.StaticFiles;
import dev.belfry.kit.auth.Open;
import dev.belfry.kit.http.Problem;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.reference.Reference;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;

/** Serves the reference, and Swagger UI from its jar so that nothing loads from another host. */
@Open
@Path("/docs")
@Produces(MediaType.APPLICATION_JSON)
public class ApiDocsResource {
  private static final String SWAGGER_UI = "META-INF/resources/webjars/swagger-ui/5.35.1/";
  private static final StaticFiles FILES =
      new StaticFiles("default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'");

  @GET
  @Produces(MediaType.WILDCARD)
  public Response page() {
    return FILES.serve("apidocs/index.html", "text/html");
  }

  @GET
  @Path("assets/{name}")
  @Produces(MediaType.WILDCARD)
  public Response asset(@PathParam("name") String name) {
    return switch (name) {
      case "swagger-ui.css" -> FILES.serve(SWAGGER_UI + name, "text/css");
      case "swagger-ui-bundle.js" -> FILES.serve(SWAGGER_UI + name, "text/javascript");
      case "start.js" -> FILES.serve("apidocs/start.js", "text/javascript");
      default -> throw StaticFiles.noSuchFile();
    };
  }

  @GET
  @Path("openapi.json")
  public JsonNode allRoutes() {
    return Reference.openApi(List.of(Service.values()));
  }

  @GET
  @Path("asyncapi.json")
  public JsonNode topics() {
    return Reference.asyncApi();
  }

  @GET
  @Path("schemas/{name}.json")
  public JsonNode schema(@PathParam("name") String name) {
    return Reference.schema(name).orElseThrow(() -> Problem.of(404, "There is no such schema"));
  }
}
