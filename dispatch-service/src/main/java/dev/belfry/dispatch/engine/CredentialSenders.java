package dev.belfry.dispatch.engine;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Environment;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.connectors.Connectors;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Every credential's sender. They are opened at start-up, so that an unusable key stops it. */
@Singleton
public class CredentialSenders {
  private static final Duration CHECK_EVERY = Duration.ofSeconds(2);

  private record Key(String app, Provider provider, @Nullable Environment environment) {}

  private final Connectors connectors;
  private final Settings settings;
  private final ResultRecorder.Factory recorders;
  private final DispatchMeters meters;
  private final Clock clock;
  private volatile Map<Key, CredentialSender> senders = Map.of();

  CredentialSenders(
      Connectors connectors,
      Settings settings,
      ResultRecorder.Factory recorders,
      DispatchMeters meters,
      Clock clock) {
    this.connectors = connectors;
    this.settings = settings;
    this.recorders = recorders;
    this.meters = meters;
    this.clock = clock;
  }

  void wire(@Observes Wiring wiring) {
    Map<Key, CredentialSender> opened = new HashMap<>();
    connectors.all().forEach(connector -> open(connector, opened));
    senders = opened;
    wiring.chore(Service.DISPATCH, "keys", CHECK_EVERY, this::check);
  }

  public Collection<CredentialSender> all() {
    return senders.values();
  }

  @Nullable CredentialSender serving(Delivery delivery) {
    Environment environment =
        delivery.provider() == Provider.APNS
            ? requireNonNullElse(delivery.device().address().environment(), Environment.PRODUCTION)
            : null;
    return senders.get(new Key(delivery.app(), delivery.provider(), environment));
  }

  private void open(Connector connector, Map<Key, CredentialSender> opened) {
    List<Credential> credentials = new ArrayList<>();
    settings
        .apps()
        .forEach((name, app) -> credentials.addAll(connector.credentials(new App(name, app))));
    boolean oneApp = credentials.stream().map(Credential::app).distinct().count() == 1;
    Map<Lane, StageLoad> stages = new EnumMap<>(Lane.class);
    Function<Lane, StageLoad> stage =
        lane -> stages.computeIfAbsent(lane, first -> new StageLoad(!oneApp));
    for (Credential credential : credentials) {
      CredentialSender sender =
          new CredentialSender(credential, stage, settings.dispatch(), recorders, meters, clock);
      opened.put(
          new Key(credential.app(), credential.provider(), credential.environment()), sender);
      meters.watch(sender);
    }
  }

  private boolean check() {
    for (CredentialSender sender : all()) {
      if (sender.dead()) {
        // An error ends this chore, which fails liveness.
        throw new AssertionError("The thread of " + sender.credential().name() + " has died");
      }
      sender.reloadKeys();
    }
    return false;
  }
}
