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
import java.util.List;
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
  }

  private final Access access;
  private final Transactions transactions;
  private final Clock clock;

  DeviceResource(Access access, Transactions transactions, Clock clock) {
    this.clock = clock;
    this.access = access;
    this.transactions = transactions;
  }

  @GET
  public Page<ObjectNode> list(
      @QueryParam("user") @Nullable String named,
      @QueryParam("state") @Nullable String state,
      @QueryParam("limit") @Nullable String limit,
      @QueryParam("cursor") @Nullable String cursor) {
    String user = access.namedUser(named);
    String app = access.app().name();
    boolean active = DeviceState.asked(state) == DeviceState.ACTIVE;
    int most = Page.limit(limit);
    Position after = Page.position(cursor, Position.class).orElse(Position.START);
    List<StoredDevice> devices =
        transactions.unlocked(
            sql ->
                sql.query(
                    "SELECT "
                        + DeviceRows.COLUMNS
                        + """
                        FROM token.devices d
                        WHERE app = ? AND user_id = ? AND (retired_reason IS NULL) = ?
                          AND (extract(epoch FROM first_registered_at) * 1000, id) > (?, ?)
                        ORDER BY first_registered_at, id LIMIT ?
                        """,
                    DeviceRows::read,
                    app,
                    user,
                    active,
                    after.firstRegisteredAt(),
                    after.id(),
                    most + 1));
    return Page.of(
            devices,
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
    find(id)
        .ifPresent(
            device ->
                transactions.unlocked(
                    sql -> SignOuts.delete(sql, List.of(device.id()), clock.instant())));
  }

  private Optional<StoredDevice> find(String id) {
    String app = access.app().name();
    String self = access.user();
    if (!ID.matcher(id).matches()) {
      return Optional.empty();
    }
    return transactions
        .unlocked(
            sql ->
                sql.first(
                    "SELECT "
                        + DeviceRows.COLUMNS
                        + "FROM (SELECT * FROM token.devices WHERE id = ? OFFSET 0) d WHERE app = ?",
                    DeviceRows::read,
                    UUID.fromString(id),
                    app))
        .filter(device -> self == null || self.equals(device.user()));
  }
}
