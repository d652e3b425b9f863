package dev.belfry.avatar.routes;

import dev.belfry.avatar.picture.Picture;
import dev.belfry.avatar.serving.Avatars;
import dev.belfry.avatar.serving.Served;
import dev.belfry.kit.auth.Open;
import dev.belfry.kit.http.Problem;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Where phones fetch pictures. It holds no thread while one waits. */
@Open
@Path("/avatars/{link}")
public class PictureResource {
  private static final Duration TRY_AGAIN = Duration.ofSeconds(5);

  private final Avatars avatars;

  PictureResource(Avatars avatars) {
    this.avatars = avatars;
  }

  @GET
  @Produces("*/*")
  public CompletionStage<Response> picture(
      @PathParam("link") String link, @HeaderParam("If-None-Match") @Nullable String held) {
    return avatars.serve(link).map(served -> respond(served, held)).toCompletionStage();
  }

  private static Response respond(Served served, @Nullable String held) {
    Response.ResponseBuilder response =
        served instanceof Served.Found found
            ? picture(found, held)
            : Response.fromResponse(problem(served).toResponse())
                .header("Cache-Control", "no-store");
    return response
        .header("Belfry-Avatar", served.result().wire())
        .header("X-Content-Type-Options", "nosniff")
        .build();
  }

  private static Response.ResponseBuilder picture(Served.Found found, @Nullable String held) {
    Picture picture = found.picture();
    String tag = picture.entityTag();
    Response.ResponseBuilder response =
        held != null && (held.contains(tag) || held.strip().equals("*"))
            ? Response.notModified()
            : Response.ok(picture.bytes(), picture.mediaType());
    return response
        .header("ETag", tag)
        .header("Cache-Control", "public, max-age=" + Math.max(0, found.maxAge().toSeconds()));
  }

  private static Problem problem(Served served) {
    if (!(served instanceof Served.Failed failed)) {
      return Problem.about("link", 404, "There is no such link");
    }
    String detail = "The picture is unavailable: " + failed.failure().explanation();
    return switch (failed.failure()) {
      case BUSY -> Problem.tryLater(503, detail, TRY_AGAIN);
      case TIMEOUT -> Problem.of(504, detail);
      default -> Problem.of(502, detail);
    };
  }
}
