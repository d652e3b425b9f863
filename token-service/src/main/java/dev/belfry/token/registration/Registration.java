package dev.belfry.token.registration;

import dev.belfry.contract.Address;
import dev.belfry.token.devices.Retired;
import dev.belfry.token.devices.Traits;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A claim that a token is a user's.
 *
 * @param past what an imported row says of its history; nothing for a claim that is made now
 * @param guarded the attributes that the claimant may not change; null if it may change all
 */
public record Registration(
    UUID id,
    String user,
    Address address,
    Traits traits,
    Past past,
    @Nullable GuardedAttributes guarded) {

  public Registration(UUID id, String user, Address address, Traits traits, Past past) {
    this(id, user, address, traits, past, null);
  }

  /** A device's history elsewhere. */
  public record Past(
      @Nullable Instant firstRegisteredAt,
      @Nullable Instant lastRegisteredAt,
      @Nullable Retired retired) {
    public static final Past NONE = new Past(null, null, null);
  }

  public Registration with(Past known) {
    return new Registration(id, user, address, traits, known, guarded);
  }

  Registration guarding(GuardedAttributes attributes) {
    return new Registration(id, user, address, traits, past, attributes);
  }
}
