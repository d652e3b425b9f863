package dev.belfry.token.devices;

import dev.belfry.contract.WireName;
import org.jspecify.annotations.Nullable;

/** Whether a device gets notifications. */
public enum DeviceState implements WireName {
  ACTIVE,
  RETIRED;

  /** Reads the query parameter {@code state}. */
  public static DeviceState asked(@Nullable String written) {
    return written == null ? ACTIVE : WireName.parse(DeviceState.class, "state", written);
  }
}
