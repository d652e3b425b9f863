package dev.belfry.dispatch.deadletters;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.http.Page;
import dev.belfry.kit.http.Problem;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.UriInfo;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lists, shows, replays and discards dead letters. An API key reaches only its own app's. */
@Path("/v1/dead-letters")
@Produces(MediaType.APPLICATION_JSON)
public class DeadLettersResource {
  private static final Set<String> PAGING = Set.of("limit", "cursor");

  private final Access access;
  private final Bodies bodies;
  private final DeadLetterRepository letters;
  private final Replays replays;

  DeadLettersResource(Access access, Bodies bodies, DeadLetterRepository letters, Replays replays) {
    this.access = access;
    this.bodies = bodies;
    this.letters = letters;
    this.replays = replays;
  }

  @GET
  public Page<StoredLetter> list(
      @QueryParam("limit") @Nullable String limit,
      @QueryParam("cursor") @Nullable String cursor,
      UriInfo uri) {
    LetterFilter filter = scope().matching(filters(uri).remove(PAGING));
    int most = Page.limit(limit);
    Long before =
        Page.position(cursor, DeadLetterRepository.Cursor.class)
            .map(DeadLetterRepository.Cursor::position)
            .orElse(null);
    return letters.page(filter.and(LetterFilter.Criterion.BEFORE, before), most);
  }

  @GET
  @Path("/{id}")
  public StoredLetter show(@PathParam("id") String id) {
    return letters
        .whole(one(id))
        .orElseThrow(() -> Problem.about("id", 404, "There is no such dead letter"));
  }

  @DELETE
  @Path("/{id}")
  public void discard(@PathParam("id") String id) {
    letters.discard(one(id));
  }

  @POST
  @Path("/replay")
  public Replays.Result replay(InputStream body, UriInfo uri) {
    return replays.replay(
        scope().matching(filters(uri)).matching(bodies.optionalJson(body, Bodies.SMALL)));
  }

  private LetterFilter scope() {
    return LetterFilter.within(access.backendScope());
  }

  private LetterFilter one(String id) {
    return scope().and(LetterFilter.Criterion.IDS, List.of(LetterFilter.id("id", id)));
  }

  private static ObjectNode filters(UriInfo uri) {
    ObjectNode filters = Json.object();
    uri.getQueryParameters()
        .forEach(
            (name, values) -> {
              if (values.size() > 1) {
                throw new InvalidInput(name, "must be given once");
              }
              filters.put(name, values.isEmpty() ? "" : values.get(0));
            });
    return filters;
  }
}
