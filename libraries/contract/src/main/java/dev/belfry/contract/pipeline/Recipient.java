package dev.belfry.contract.pipeline;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Provider;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A message for one user, with the devices that could take it, for the preference service.
 *
 * @param user absent for a token that nobody has registered
 * @param devices empty if the user has none
 * @param timeZone the zone of the user's most recently registered device
 * @param narrowed whether the audience picked these devices, rather than all of the user's
 * @deprecated Internal to Belfry; now in its {@code pipeline} module.
 */
@Deprecated
public record Recipient(
    Message message,
    @Nullable String user,
    List<Device> devices,
    @Nullable String timeZone,
    boolean narrowed,
    @Nullable Resume resume)
    implements Carrier {

  /** The device, if the recipient is just that: a retry, or a token without a user. */
  @Override
  public @Nullable String deviceId() {
    if (resume instanceof Resume.Retry retry) {
      return retry.deviceId();
    }
    return user == null && !devices.isEmpty() ? devices.get(0).id() : null;
  }

  @Override
  public @Nullable Provider provider() {
    if (resume instanceof Resume.Retry retry) {
      return retry.provider();
    }
    return user == null && !devices.isEmpty() ? devices.get(0).provider() : null;
  }

  /** The audience that finds this recipient again. */
  public Audience again() {
    return user != null
        ? Audience.of(user)
        : new Audience.Devices(devices.stream().map(Device::address).toList());
  }

  @Override
  public String topic() {
    return InnerTopics.recipients(message.lane());
  }
}
