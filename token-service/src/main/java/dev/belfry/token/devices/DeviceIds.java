package dev.belfry.token.devices;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Address;
import dev.belfry.pipeline.Ids;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A device's id is derived from its token and its owner. Its first half depends on the token alone,
 * so a token's owners are neighbours in the primary key, and the table needs no index on tokens.
 */
public final class DeviceIds {
  private DeviceIds() {}

  /** The id for this owner, or for a token that nobody has registered. */
  public static UUID of(String app, Address address, @Nullable String user) {
    UUID token = Ids.of(app, address.provider().name(), address.token());
    UUID owner = Ids.of(token.toString(), requireNonNullElse(user, ""));
    return new UUID(token.getMostSignificantBits(), owner.getLeastSignificantBits());
  }

  /** The first id, in PostgreSQL's order, that the same token can have. */
  public static UUID lowest(UUID id) {
    return new UUID(id.getMostSignificantBits(), 0);
  }

  /** The last such id. Another token can hash into the range, so compare the tokens as well. */
  public static UUID highest(UUID id) {
    return new UUID(id.getMostSignificantBits(), -1);
  }
}
