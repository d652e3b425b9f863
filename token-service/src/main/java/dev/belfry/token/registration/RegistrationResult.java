package dev.belfry.token.registration;

import dev.belfry.token.devices.StoredDevice;

/** What became of a registration. */
public sealed interface RegistrationResult {
  /**
   * It stands.
   *
   * @param moved whether it took the token from another user
   * @param replaced whether it retired its installation's older token
   */
  record Stored(StoredDevice device, boolean created, boolean moved, boolean replaced)
      implements RegistrationResult {}

  /** It is an imported row, and Belfry has newer word of its token or installation. */
  record Outdated() implements RegistrationResult {}

  /** Its user has as many devices as one may have. */
  record TooMany(int limit) implements RegistrationResult {
    public String detail() {
      return "user already has " + limit + " active devices, which is the limit; unregister one";
    }
  }
}
