package dev.belfry.dispatch.connectors;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Provider;
import dev.belfry.dispatch.apns.ApnsConnector;
import dev.belfry.dispatch.email.EmailConnector;
import dev.belfry.dispatch.expo.ExpoConnector;
import dev.belfry.dispatch.fcm.FcmConnector;
import dev.belfry.dispatch.sms.SmsConnector;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.dispatch.webpush.WebPushConnector;
import dev.belfry.settings.Settings;
import io.vertx.core.Vertx;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/** Each provider's connector, for the engine, the previews and {@code belfry doctor}. */
@Singleton
public final class Connectors implements AutoCloseable {
  private final Map<Provider, Connector> connectors = new EnumMap<>(Provider.class);

  public Connectors(Vertx vertx, Settings settings, Clock clock) {
    for (Provider provider : Provider.values()) {
      // A provider that is missing here does not compile.
      Connector connector =
          switch (provider) {
            case APNS -> new ApnsConnector();
            case FCM -> new FcmConnector(vertx, clock);
            case EXPO -> new ExpoConnector(vertx);
            case WEB_PUSH -> new WebPushConnector(vertx);
            case EMAIL -> new EmailConnector(vertx, settings);
            case SMS -> new SmsConnector(vertx);
            case INBOX -> null;
          };
      if (connector != null) {
        connectors.put(provider, connector);
      }
    }
  }

  public Collection<Connector> all() {
    return Collections.unmodifiableCollection(connectors.values());
  }

  /** Not for the inbox, which the gateway serves. */
  public Connector of(Provider provider) {
    return requireNonNull(connectors.get(provider), "The inbox has no connector");
  }

  @PreDestroy
  @Override
  public void close() {
    all().forEach(Connector::close);
  }
}
