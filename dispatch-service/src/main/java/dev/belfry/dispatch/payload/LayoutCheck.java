package dev.belfry.dispatch.payload;

import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Stops start-up for {@code payload-keys} that cannot work, before any push depends on them. */
@Singleton
class LayoutCheck {
  void wire(@Observes Wiring wiring, Settings settings) {
    settings.apps().forEach((name, app) -> Layout.check(new App(name, app)));
  }
}
