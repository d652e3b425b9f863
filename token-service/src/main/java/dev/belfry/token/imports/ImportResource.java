package dev.belfry.token.imports;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.edge.EdgeRules;
import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.http.Bodies;
import dev.belfry.settings.App;
import dev.belfry.token.registration.BatchRegistry;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;

/** Takes a file as the body, and answers when its last row is stored. */
@Path("/v1/devices")
public class ImportResource {

  private final Access access;
  private final Bodies bodies;
  private final BatchRegistry registry;

  ImportResource(Access access, Bodies bodies, BatchRegistry registry) {
    this.access = access;
    this.bodies = bodies;
    this.registry = registry;
  }

  /** The edge's bound on transfers is what bounds the heap that imports can take together. */
  static void declare(@Observes EdgeRules rules) {
    rules.declare("POST /v1/devices/import", EdgeRules.Work.TRANSFER);
  }

  @POST
  @Path("import")
  @Produces(MediaType.APPLICATION_JSON)
  public StreamingOutput importDevices(InputStream body, UriInfo uri) {
    App app = access.asBackend();
    ImportOptions options = ImportOptions.read(uri.getQueryParameters());
    Import file =
        new Import(
            new RowReader(app, options),
            rows ->
                options.dryRun() ? registry.rehearse(app, rows) : registry.registerAll(app, rows));

    try {
      ImportReport report = file.run(bodies.decoded(body));
      return out -> Json.mapper().writeValue(out, report);
    } catch (IOException e) {
      String stored =
          options.dryRun() || file.settledThrough() == 0
              ? "nothing was stored"
              : "the good rows up to line " + file.settledThrough() + " were stored";
      throw new InvalidInput(
          "", "has a body that cannot be read to its end (" + Causes.describe(e) + "); " + stored);
    }
  }
}
