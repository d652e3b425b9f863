package dev.belfry.token.recipients;

import dev.belfry.contract.pipeline.Device;
import dev.belfry.contract.pipeline.Recipient;
import dev.belfry.contract.pipeline.Request;
import dev.belfry.token.devices.StoredDevice;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One user whom a request is for.
 *
 * @param only the ids of the devices that it may reach; absent for all of the user's
 */
record Wanted(Request request, String user, @Nullable List<String> only) {

  /**
   * The recipient, given the user's active devices.
   *
   * @param replaced devices of theirs that are in {@code only} and have been replaced since
   */
  Recipient among(List<StoredDevice> active, List<StoredDevice> replaced) {
    List<Device> devices = new ArrayList<>(active.size());
    for (StoredDevice device : active) {
      if (only == null || only.contains(device.id().toString())) {
        devices.add(device.forDelivery());
      } else {
        // The new token takes the old one's id, under which the history awaits an outcome.
        replaced.stream()
            .filter(older -> Objects.equals(older.slot(), device.slot()))
            .filter(older -> older.address().provider() == device.address().provider())
            .findFirst()
            .ifPresent(older -> devices.add(device.forDeliveryAs(older.id().toString())));
      }
    }
    devices.removeIf(device -> !TokenKinds.fits(device, request.message().content()));
    return new Recipient(
        request.message(), user, devices, latestZone(active), only != null, request.resume());
  }

  private static @Nullable String latestZone(List<StoredDevice> devices) {
    String zone = null;
    Instant latest = Instant.MIN;
    for (StoredDevice device : devices) {
      if (device.traits().timeZone() != null && device.lastRegisteredAt().isAfter(latest)) {
        zone = device.traits().timeZone();
        latest = device.lastRegisteredAt();
      }
    }
    return zone;
  }
}
