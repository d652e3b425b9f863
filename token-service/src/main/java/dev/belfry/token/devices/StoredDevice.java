package dev.belfry.token.devices;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Address;
import dev.belfry.contract.Channel;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Device.TokenKind;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One user's registration of one token. */
public record StoredDevice(
    UUID id,
    String user,
    Address address,
    Traits traits,
    Instant firstRegisteredAt,
    Instant lastRegisteredAt,
    @Nullable Retired retired) {

  /** The place on an installation that holds one token at a time. */
  public record Slot(
      String user,
      String installationId,
      Channel channel,
      TokenKind kind,
      @Nullable String bundleId,
      @Nullable String activityId) {}

  public boolean active() {
    return retired == null;
  }

  public TokenKind kind() {
    return requireNonNullElse(traits.kind(), TokenKind.ALERT);
  }

  /** Absent if the app named no installation. */
  public @Nullable Slot slot() {
    String installation = traits.installationId();
    return installation == null
        ? null
        : new Slot(
            user,
            installation,
            address.provider().channel(),
            kind(),
            traits.bundleId(),
            traits.activityId());
  }

  public boolean hasToken(Address other) {
    return address.provider() == other.provider() && address.token().equals(other.token());
  }

  public boolean replaced() {
    return retired != null && retired.reason().equals(Retired.REPLACED);
  }

  public StoredDevice retire(Retired why) {
    return new StoredDevice(id, user, address, traits, firstRegisteredAt, lastRegisteredAt, why);
  }

  /** What the later stages need of it, under that id, for a message that began then. */
  public Device forDelivery(UUID deviceId, Instant began) {
    return new Device(
        deviceId.toString(),
        address,
        kind(),
        traits.platform(),
        traits.bundleId(),
        traits.activityId(),
        traits.locale(),
        lastRegisteredAt.isAfter(began) ? lastRegisteredAt : null);
  }
}
