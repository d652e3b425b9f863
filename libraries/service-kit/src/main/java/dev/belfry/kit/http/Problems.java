package dev.belfry.kit.http;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.InvalidInput;
import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.failures.Outage;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.time.Duration;
import org.jboss.logging.Logger;

/** Turns whatever a route throws into a problem document. */
@jakarta.ws.rs.ext.Provider
public class Problems implements ExceptionMapper<Throwable> {
  private static final Logger LOG = Logger.getLogger(Problems.class);

  @Override
  public Response toResponse(Throwable failure) {
    return explain(failure).toResponse();
  }

  public static Problem explain(Throwable failure) {
    if (failure instanceof Problem problem) {
      return problem;
    }
    if (failure instanceof InvalidInput invalid) {
      return Problem.about(invalid.field(), 400, requireNonNull(invalid.getMessage()));
    }
    if (failure instanceof WebApplicationException refused) {
      int status = refused.getResponse().getStatus();
      String detail = refused.getResponse().getStatusInfo().getReasonPhrase();
      return Problem.of(status, status == 404 ? "There is no such route" : detail);
    }
    if (Outage.explains(failure)) {
      LOG.debugf("A request found a store away: %s", Causes.describe(failure));
      return Problem.tryLater(
          503, "A store that Belfry needs is away; try again", Duration.ofSeconds(5));
    }
    LOG.error("A request failed", failure);
    return Problem.of(500, "Belfry failed to answer; its log has the cause");
  }
}
