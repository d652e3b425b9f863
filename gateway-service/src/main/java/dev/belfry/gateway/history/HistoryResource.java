package dev.belfry.gateway.history;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Texts;
import dev.belfry.contract.WireName;
import dev.belfry.gateway.intake.NotificationKey;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.http.Page;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The history over HTTP. A user sees only their own part of it. */
@Path("/v1/notifications")
@Produces(MediaType.APPLICATION_JSON)
public class HistoryResource {
  private enum State {
    DUE,
    SCHEDULED
  }

  private final Access access;
  private final Bodies bodies;
  private final History history;
  private final DeviceReports reports;

  HistoryResource(Access access, Bodies bodies, History history, DeviceReports reports) {
    this.access = access;
    this.bodies = bodies;
    this.history = history;
    this.reports = reports;
  }

  @GET
  public Response list(
      @QueryParam("user") @Nullable String user,
      @QueryParam("state") @Nullable String state,
      @QueryParam("cursor") @Nullable String cursor,
      @QueryParam("limit") @Nullable String limit) {
    String app = access.app().name();
    String about = about(user);
    if (about == null) {
      boolean scheduled =
          state != null && WireName.parse(State.class, "state", state) == State.SCHEDULED;
      return Response.ok(history.ofApp(app, scheduled, cursor, Page.limit(limit))).build();
    }
    if (state != null) {
      throw new InvalidInput("state", "cannot be given for one user's history");
    }
    return Response.ok(history.ofUser(app, about, access.user() == null, cursor, Page.limit(limit)))
        .build();
  }

  @GET
  @Path("{id}")
  public Response one(
      @PathParam("id") String id,
      @QueryParam("user") @Nullable String user,
      @QueryParam("cursor") @Nullable String cursor,
      @QueryParam("limit") @Nullable String limit) {
    String about = about(user);
    return Response.ok(
            about == null
                ? history.of(key(id), cursor, Page.limit(limit))
                : history.of(key(id), about, cursor, Page.limit(limit)))
        .build();
  }

  @POST
  @Path("{id}/events")
  @Blocking
  public CompletionStage<Response> report(@PathParam("id") String id, InputStream body) {
    DeviceReports.Report report = DeviceReports.Report.read(bodies.json(body, Bodies.SMALL));
    NotificationKey key = key(id);
    String about = about(report.user());
    if (about != null && access.user() != null) {
      return reports
          .takeOwn(key, about, report)
          .map(Response.accepted().build())
          .toCompletionStage();
    }
    reports.take(key, about, report);
    return CompletableFuture.completedFuture(Response.accepted().build());
  }

  private @Nullable String about(@Nullable String named) {
    return named == null && access.user() == null ? null : access.namedUser(named);
  }

  private NotificationKey key(String id) {
    return new NotificationKey(access.app().name(), Texts.name("id", id, Texts.MAX_ID));
  }
}
