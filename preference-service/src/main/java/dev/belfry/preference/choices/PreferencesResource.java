package dev.belfry.preference.choices;

import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Bodies;
import dev.belfry.settings.App;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.InputStream;
import java.time.Clock;

/** A user's preferences, for the user or their app's backend. */
@Path("/v1/preferences/{user}")
@Produces(MediaType.APPLICATION_JSON)
public class PreferencesResource {
  private final PreferencesRepository repository;
  private final Access access;
  private final Bodies bodies;
  private final Clock clock;

  PreferencesResource(PreferencesRepository repository, Access access, Bodies bodies, Clock clock) {
    this.repository = repository;
    this.access = access;
    this.bodies = bodies;
    this.clock = clock;
  }

  @GET
  public Preferences get(@PathParam("user") String user) {
    return repository.of(access.forUser(user).name(), user);
  }

  @PUT
  public Preferences replace(@PathParam("user") String user, InputStream body) {
    App app = access.forUser(user);
    Preferences preferences = PreferencesReader.read(bodies.json(body, Bodies.SMALL));
    return repository.replace(app.name(), user, preferences);
  }

  @PATCH
  public Preferences patch(@PathParam("user") String user, InputStream body) {
    App app = access.forUser(user);
    return repository.patch(app.name(), user, bodies.json(body, Bodies.SMALL));
  }

  @GET
  @Path("effective")
  public EffectiveSettings effective(@PathParam("user") String user) {
    App app = access.forUser(user);
    return EffectiveSettings.of(app.settings(), repository.of(app.name(), user), clock.instant());
  }
}
