package dev.belfry.pipeline;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Provider;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A message for one device, for the dispatch service or the inbox.
 *
 * @param followed whether a route waits for its final outcome on {@link InnerTopics#ROUTE_PROGRESS}
 */
public record Delivery(
    Message message,
    @Nullable String user,
    Device device,
    Presentation presentation,
    Attempt attempt,
    boolean followed)
    implements Carrier {

  /** The same for every retry, replay and redelivery. */
  public UUID id() {
    return Ids.of(app(), notificationId(), requireNonNullElse(user, ""), device.id());
  }

  @Override
  public String deviceId() {
    return device.id();
  }

  @Override
  public Provider provider() {
    return device.provider();
  }

  /** The request that tries this delivery again, if the device is then still the user's. */
  public Request again(Attempt next) {
    Audience to =
        user != null ? Audience.of(user) : new Audience.Devices(List.of(device.address()));
    return new Request(
        message, to, new Resume.Retry(device.id(), provider(), presentation, next, followed));
  }

  @Override
  public String topic() {
    return InnerTopics.deliveries(provider(), message.lane());
  }
}
