package dev.belfry.token.devices;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Page;
import dev.belfry.kit.http.Problem;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Shows and removes a user's devices. */
@Path("/v1/devices")
@Produces(MediaType.APPLICATION_JSON)
public class DeviceResource {
  private static final Pattern ID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  /** Where a device is in a list, which begins with the oldest. */
  record Position(long firstRegisteredAt, UUID id) {
    static final Position START = new Position(-1, new UUID(0, 0));
    private static final long LATEST = Instant.parse("9999-01-01T00:00:00Z").toEpochMilli();

    /** Within what PostgreSQL can compare, whatever the cursor says. */
    Instant time() {
      return Instant.ofEpochMilli(Math.max(-1, Math.min(LATEST, firstRegisteredAt)));
    }
  }

  private final Access access;
  private final DeviceRepository devices;
  private final Clock clock;

  DeviceResource(Access access, DeviceRepository devices, Clock clock) {
    this.clock = clock;
    this.access = access;
    this.devices = devices;
  }

  @GET
  public Page<ObjectNode> list(
      @QueryParam("user") @Nullable String named,
      @QueryParam("state") @Nullable String state,
      @QueryParam("limit") @Nullable String limit,
      @QueryParam("cursor") @Nullable String cursor) {
    String user = access.namedUser(named);
    String app = access.app().name();
    DeviceState wanted = DeviceState.asked(state);
    int most = Page.limit(limit);
    Position after = Page.position(cursor, Position.class).orElse(Position.START);
    return Page.of(
            devices.ofUser(app, user, wanted, after.time(), after.id(), most + 1),
            most,
            device -> new Position(device.firstRegisteredAt().toEpochMilli(), device.id()))
        .map(DeviceJson::view);
  }

  @GET
  @Path("{id}")
  public ObjectNode show(@PathParam("id") String id) {
    return find(id)
        .map(DeviceJson::view)
        .orElseThrow(() -> Problem.about("id", 404, "There is no such device"));
  }

  /** Somebody else's device looks the same as one that is already gone. */
  @DELETE
  @Path("{id}")
  public void delete(@PathParam("id") String id) {
    find(id).ifPresent(device -> devices.signOut(device.id(), clock.instant()));
  }

  private Optional<StoredDevice> find(String id) {
    String app = access.app().name();
    String self = access.user();
    if (!ID.matcher(id).matches()) {
      return Optional.empty();
    }
    return devices
        .inApp(app, UUID.fromString(id))
        .filter(device -> self == null || self.equals(device.user()));
  }
}
