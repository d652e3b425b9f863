package dev.belfry.preference.routing;

import dev.belfry.contract.Channel;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Route;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Resume;
import dev.belfry.preference.choices.Category;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a route leads for one recipient now.
 *
 * @param devices those to deliver to; empty if it leads nowhere
 * @param switchedOff those that it would have reached but for a switch
 * @param nextStep in the mode {@code first}, the place in the route from which a further channel
 *     could take over; absent if none could
 */
public record Reach(
    List<Device> devices, List<SwitchedOff> switchedOff, @Nullable Integer nextStep) {

  /** A device on a channel that {@code preference} has turned off. */
  public record SwitchedOff(Device device, String preference) {}

  /** Follows the route, from the step that an escalation names or else from its start. */
  public static Reach of(Route route, Recipient recipient, Category category) {
    List<Device> devices = new ArrayList<>();
    List<SwitchedOff> switchedOff = new ArrayList<>(0);
    List<Channel> channels = route.channels();
    int first = recipient.resume() instanceof Resume.Escalation escalation ? escalation.step() : 0;
    Integer afterChosen = null;
    for (int step = first; step < channels.size(); step++) {
      List<Device> there = devicesOn(channels.get(step), recipient);
      String against = category.switchAgainst(channels.get(step));
      if (afterChosen != null) {
        if (against == null && !there.isEmpty()) {
          return new Reach(devices, switchedOff, afterChosen);
        }
      } else if (against != null) {
        there.forEach(device -> switchedOff.add(new SwitchedOff(device, against)));
      } else if (devices.addAll(there) && route.mode() == Route.Mode.FIRST) {
        afterChosen = step + 1;
      }
    }
    return new Reach(devices, switchedOff, null);
  }

  /** The inbox, if it is among the devices. */
  public @Nullable Device inbox() {
    for (Device device : devices) {
      if (device.provider() == Provider.INBOX) {
        return device;
      }
    }
    return null;
  }

  private static List<Device> devicesOn(Channel channel, Recipient recipient) {
    if (channel == Channel.INBOX) {
      return recipient.user() == null ? List.of() : List.of(inboxOf(recipient));
    }
    List<Device> devices = new ArrayList<>(recipient.devices().size());
    for (Device device : recipient.devices()) {
      if (device.provider().channel() == channel) {
        devices.add(device);
      }
    }
    return devices;
  }

  /** The inbox speaks the language of the user's latest device that names one. */
  private static Device inboxOf(Recipient recipient) {
    for (Device device : recipient.devices()) {
      if (device.locale() != null) {
        return new Device(
            Device.INBOX.id(),
            Device.INBOX.address(),
            Device.INBOX.kind(),
            null,
            null,
            null,
            device.locale());
      }
    }
    return Device.INBOX;
  }
}
