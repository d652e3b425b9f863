package dev.belfry.dispatch.previews;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Address;
import dev.belfry.contract.Audience;
import dev.belfry.contract.Environment;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Route;
import dev.belfry.dispatch.connectors.Connectors;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.pipeline.Device;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.CategorySettings;
import dev.belfry.settings.RouteSettings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The devices that a preview is for: one for each provider.
 *
 * @param providers empty for all of the app's that the notification could reach
 */
record SampleDevices(
    List<Provider> providers,
    Device.@Nullable Platform platform,
    @Nullable Environment environment,
    @Nullable String bundleId) {

  List<Device> of(AppSettings app, Notification request, Connectors connectors) {
    for (Provider provider : providers) {
      if (!app.uses(provider)) {
        throw new InvalidInput(
            "provider", "names " + provider.wire() + ", which this app has no settings for");
      }
    }
    Stream<Provider> chosen =
        providers.isEmpty()
            ? Stream.of(Provider.values())
                .filter(app::uses)
                .filter(provider -> reaches(request, provider, connectors.of(provider), app))
            : providers.stream();
    return chosen.map(provider -> device(provider, connectors.of(provider), request)).toList();
  }

  private Device device(Provider provider, Connector connector, Notification request) {
    Address address =
        listed(request, provider)
            .orElseGet(() -> new Address(provider, connector.sampleToken(), environment, null));
    return new Device("preview", address, Device.TokenKind.ALERT, platform, bundleId, null, null);
  }

  private static Optional<Address> listed(Notification request, Provider provider) {
    return request.to() instanceof Audience.Devices listed
        ? listed.devices().stream().filter(each -> each.provider() == provider).findFirst()
        : Optional.empty();
  }

  private static boolean reaches(
      Notification request, Provider provider, Connector connector, AppSettings app) {
    if (request.to() instanceof Audience.Devices) {
      return listed(request, provider).isPresent();
    }
    RouteSettings usual = CategorySettings.of(app, request.category()).route();
    Route route = requireNonNullElse(request.route(), usual == null ? Route.PUSH : usual.route());
    return route.channels().contains(provider.channel()) && connector.carries(request.kind());
  }
}
