package dev.belfry.kit.startup;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.belfry.contract.Json;
import dev.belfry.settings.Settings;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.ZoneOffset;

/** The plain objects that every service may inject. */
@Singleton
class SharedProducers {
  @Produces
  @Singleton
  Settings settings() {
    return ServiceMain.settings();
  }

  /** Milliseconds survive JSON and PostgreSQL unchanged, so a stored time equals its original. */
  @Produces
  @Singleton
  Clock clock() {
    return Clock.tickMillis(ZoneOffset.UTC);
  }

  @Produces
  @Singleton
  ObjectMapper json() {
    return Json.mapper().copy();
  }
}
