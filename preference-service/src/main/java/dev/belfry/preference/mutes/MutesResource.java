package dev.belfry.preference.mutes;

import dev.belfry.contract.Fields;
import dev.belfry.contract.Texts;
import dev.belfry.contract.Values;
import dev.belfry.contract.WireName;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.http.Page;
import dev.belfry.settings.App;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.InputStream;
import java.time.Instant;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Mutes and unmutes a user's threads and senders. */
@Path("/v1/preferences/{user}/mutes")
@Produces(MediaType.APPLICATION_JSON)
public class MutesResource {
  private static final UUID BEFORE_ALL = new UUID(0, 0);

  private final MuteRepository mutes;
  private final Access access;
  private final Bodies bodies;

  MutesResource(MuteRepository mutes, Access access, Bodies bodies) {
    this.mutes = mutes;
    this.access = access;
    this.bodies = bodies;
  }

  @GET
  public Page<Mute> list(
      @PathParam("user") String user,
      @QueryParam("limit") @Nullable String limit,
      @QueryParam("cursor") @Nullable String cursor) {
    App app = access.forUser(user);
    int most = Page.limit(limit);
    UUID after = Page.position(cursor, UUID.class).orElse(BEFORE_ALL);
    return Page.of(mutes.live(app.name(), user, after, most + 1), most, Mute::key);
  }

  @PUT
  @Path("{type}/{id}")
  public Mute mute(
      @PathParam("user") String user,
      @PathParam("type") String type,
      @PathParam("id") String id,
      InputStream body) {
    App app = access.forUser(user);
    Fields fields = Fields.of(bodies.optionalJson(body, Bodies.SMALL), "", Set.of("until"));
    Mute mute = named(type, id, fields.optional("until", Values::instant));
    mutes.put(app.name(), user, mute);
    return mute;
  }

  @DELETE
  @Path("{type}/{id}")
  public void unmute(
      @PathParam("user") String user, @PathParam("type") String type, @PathParam("id") String id) {
    mutes.remove(access.forUser(user).name(), user, named(type, id, null).key());
  }

  private static Mute named(String type, String id, @Nullable Instant until) {
    return new Mute(WireName.parse(Mute.Type.class, "type", type), Texts.name("id", id), until);
  }
}
