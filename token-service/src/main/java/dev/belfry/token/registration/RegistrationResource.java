package dev.belfry.token.registration;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Address;
import dev.belfry.contract.Addresses;
import dev.belfry.contract.Channel;
import dev.belfry.contract.Fields;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Values;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.http.Problem;
import dev.belfry.settings.BackendOnlySettings;
import dev.belfry.token.devices.DeviceJson;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;

/** Where an app reports its token at every start, and withdraws it at sign-out. */
@Path("/v1/devices")
@Produces(MediaType.APPLICATION_JSON)
public class RegistrationResource {
  private final Access access;
  private final Bodies bodies;
  private final Registry registry;

  RegistrationResource(Access access, Bodies bodies, Registry registry) {
    this.access = access;
    this.bodies = bodies;
    this.registry = registry;
  }

  @POST
  public Response register(InputStream body) {
    Fields fields = fields(body);
    String user = access.namedUser(fields.optional("user", Values::name));
    Registration claim = RegistrationReader.read(access.app(), user, fields);
    // Nothing proves that an address is the caller's, so a user could have strangers written to.
    if (access.user() != null && claim.address().provider().channel() != Channel.PUSH) {
      throw Problem.about(
          "provider",
          403,
          "Only the app's API key may register an email address or a phone number");
    }
    BackendOnlySettings backendOnly = access.app().settings().backendOnly();
    if (access.user() != null && !backendOnly.attributes().isEmpty()) {
      GuardedAttributes guarded = new GuardedAttributes(backendOnly);
      guarded.refuseAnyIn(
          requireNonNullElse(fields.optional("attributes", Values::object), Json.object()));
      claim = claim.guarding(guarded);
    }
    RegistrationResult verdict = registry.register(access.app(), claim);
    if (verdict instanceof RegistrationResult.TooMany tooMany) {
      throw Problem.about("user", 409, tooMany.detail());
    }
    RegistrationResult.Stored stored = (RegistrationResult.Stored) verdict;
    return Response.status(stored.created() ? 201 : 200)
        .entity(DeviceJson.view(stored.device()))
        .build();
  }

  /** It takes a whole registration as well, so that an app can send the same body to both. */
  @POST
  @Path("unregister")
  public void unregister(InputStream body) {
    Fields fields = fields(body);
    String user = access.namedUser(fields.optional("user", Values::name));
    Provider provider = fields.required("provider", Values.oneOf(Provider.class));
    String token = Addresses.token(provider, "token", fields.required("token", Values::text));
    registry.unregister(access.app(), user, Address.of(provider, token));
  }

  private Fields fields(InputStream body) {
    return Fields.of(bodies.json(body, Bodies.SMALL), "", RegistrationReader.FIELDS);
  }
}
