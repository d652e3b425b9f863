package dev.belfry.gateway.withdrawal;

import dev.belfry.kit.auth.Access;
import dev.belfry.pipeline.Command;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.time.Clock;

/** Erases a user in every service. */
@Path("/v1/users")
public class EraseResource {
  private final Access access;
  private final Withdrawer withdrawer;
  private final Clock clock;

  EraseResource(Access access, Withdrawer withdrawer, Clock clock) {
    this.access = access;
    this.withdrawer = withdrawer;
    this.clock = clock;
  }

  @DELETE
  @Path("{user}")
  public Response erase(@PathParam("user") String user) {
    withdrawer.order(new Command.Erase(access.forUser(user).name(), user, clock.instant()));
    return Response.accepted().build();
  }
}
