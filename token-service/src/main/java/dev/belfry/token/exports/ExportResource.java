package dev.belfry.token.exports;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.WireName;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.edge.EdgeRules;
import dev.belfry.token.devices.DeviceState;
import dev.belfry.token.devices.StoredDevice;
import dev.belfry.token.devices.Transactions;
import dev.belfry.token.devices.UserRange;
import dev.belfry.token.files.FileFormat;
import io.vertx.core.http.HttpServerResponse;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Each page is a query of its own, so a slow reader holds no connection to the database. */
@Path("/v1/devices")
public class ExportResource {
  private static final int DEVICES_PER_PAGE = 1000;

  private record Run(String lastUser, List<StoredDevice> devices) {}

  private final Access access;
  private final Transactions transactions;

  ExportResource(Access access, Transactions transactions) {
    this.access = access;
    this.transactions = transactions;
  }

  static void declare(@Observes EdgeRules rules) {
    rules.declare("GET /v1/devices/export", EdgeRules.Work.TRANSFER);
  }

  @GET
  @Path("export")
  public Response export(
      @QueryParam("format") @Nullable String named,
      @QueryParam("state") @Nullable String written,
      @HeaderParam("Accept") @Nullable String accept,
      @Context HttpServerResponse response) {
    String app = access.asBackend().name();
    DeviceState state = DeviceState.asked(written);
    FileFormat format = format(named, accept);
    // Read before the reply begins, while an outage can still be a 503.
    Optional<Run> first = runAfter(app, state, "");
    StreamingOutput body =
        bytes -> {
          Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8));
          try {
            write(new DeviceFile(format, out), app, state, first);
          } catch (RuntimeException e) {
            // Ending the reply in order would pass half a file off as the whole.
            response.reset();
            throw e;
          }
          out.flush();
        };
    return Response.ok(body)
        .type(format == FileFormat.CSV ? "text/csv; charset=utf-8" : "application/x-ndjson")
        .header("Content-Disposition", "attachment; filename=devices." + format.wire())
        .build();
  }

  private void write(DeviceFile file, String app, DeviceState state, Optional<Run> first)
      throws IOException {
    file.begin();
    for (Optional<Run> run = first;
        run.isPresent();
        run = runAfter(app, state, run.get().lastUser())) {
      for (StoredDevice device : run.get().devices()) {
        file.write(device);
      }
    }
  }

  private Optional<Run> runAfter(String app, DeviceState state, String user) {
    return transactions.unlocked(
        sql ->
            UserRange.next(sql, app, user, DEVICES_PER_PAGE)
                .map(range -> new Run(range.through(), range.devices(sql, state))));
  }

  private static FileFormat format(@Nullable String named, @Nullable String accept) {
    if (named != null) {
      return WireName.parse(FileFormat.class, "format", named);
    }
    boolean lines = accept != null && (accept.contains("ndjson") || accept.contains("jsonl"));
    return lines ? FileFormat.JSONL : FileFormat.CSV;
  }
}
