package dev.belfry.gateway.withdrawal;

import dev.belfry.contract.Texts;
import dev.belfry.kit.auth.Access;
import dev.belfry.pipeline.Command;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.time.Clock;

/** Cancels what is not yet sent of a notification. */
@Path("/v1/notifications")
public class CancelResource {
  private final Access access;
  private final Withdrawer withdrawer;
  private final Clock clock;

  CancelResource(Access access, Withdrawer withdrawer, Clock clock) {
    this.access = access;
    this.withdrawer = withdrawer;
    this.clock = clock;
  }

  /** An unknown id is no error, since its request may still be waiting in Kafka. */
  @DELETE
  @Path("{id}")
  public Response cancel(@PathParam("id") String id) {
    String app = access.asBackend().name();
    withdrawer.order(new Command.Cancel(app, Texts.name("id", id, Texts.MAX_ID), clock.instant()));
    return Response.accepted().build();
  }
}
