package dev.belfry.token.recipients;

import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Request;
import dev.belfry.token.devices.StoredDevice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One user whom a request is for.
 *
 * @param only the ids of the devices that it may reach; absent for all of the user's
 */
record Wanted(Request request, String user, @Nullable List<String> only) {
  private static final int MOST_EXPRESS_DEVICES = 50;
  private static final Comparator<StoredDevice> LATEST_FIRST =
      Comparator.comparing(StoredDevice::lastRegisteredAt).reversed();

  /**
   * The recipient, with the latest registered device first.
   *
   * @param active the user's active devices, which this sorts
   * @param replaced devices of theirs that are in {@code only} and have been replaced since
   */
  Recipient among(List<StoredDevice> active, List<StoredDevice> replaced) {
    active.sort(LATEST_FIRST);
    List<Device> devices = new ArrayList<>(active.size());
    for (StoredDevice device : active) {
      if (only == null || only.contains(device.id().toString())) {
        devices.add(device.forDelivery(device.id(), request.began()));
      } else {
        // The new token takes the old one's id, under which the history awaits an outcome.
        replaced.stream()
            .filter(older -> Objects.equals(older.slot(), device.slot()))
            .filter(older -> older.address().provider() == device.address().provider())
            .findFirst()
            .ifPresent(older -> devices.add(device.forDelivery(older.id(), request.began())));
      }
    }
    devices.removeIf(device -> !TokenKinds.fits(device, request.message().content()));
    // Each device becomes a delivery, so a user with very many is a crowd of their own.
    boolean costly =
        devices.size() > MOST_EXPRESS_DEVICES && request.message().lane() == Lane.EXPRESS;
    return new Recipient(
        costly ? request.message().inLane(Lane.BULK) : request.message(),
        user,
        devices,
        firstZone(active),
        only != null,
        request.resume());
  }

  private static @Nullable String firstZone(List<StoredDevice> devices) {
    for (StoredDevice device : devices) {
      if (device.traits().timeZone() != null) {
        return device.traits().timeZone();
      }
    }
    return null;
  }
}
