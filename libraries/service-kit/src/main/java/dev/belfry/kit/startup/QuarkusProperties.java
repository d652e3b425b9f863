package dev.belfry.kit.startup;

import dev.belfry.settings.BadSetting;
import dev.belfry.settings.HttpSettings;
import dev.belfry.settings.PostgresSettings;
import dev.belfry.settings.Secret;
import dev.belfry.settings.Settings;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Translates Belfry's settings for the Quarkus extensions that it uses. */
final class QuarkusProperties {
  private final Map<String, String> properties = new HashMap<>();

  private QuarkusProperties() {}

  static Map<String, String> of(Settings settings) {
    QuarkusProperties quarkus = new QuarkusProperties();
    HttpSettings http = settings.http();
    quarkus.set("quarkus.http.host", http.host());
    quarkus.set("quarkus.http.port", http.port());
    quarkus.set("quarkus.management.host", http.host());
    quarkus.set("quarkus.management.port", http.managementPort());
    if (!http.corsOrigins().isEmpty()) {
      quarkus.set("quarkus.http.cors.enabled", true);
      quarkus.set("quarkus.http.cors.origins", String.join(",", http.corsOrigins()));
    }

    PostgresSettings postgres = settings.postgres();
    if (postgres.url() == null) {
      throw new BadSetting("belfry.postgres.url", "is required");
    }
    quarkus.set("quarkus.datasource.jdbc.url", postgres.url());
    quarkus.set("quarkus.datasource.username", postgres.username());
    quarkus.set("quarkus.datasource.password", postgres.password());
    quarkus.set("quarkus.datasource.jdbc.max-size", postgres.poolSize());

    // Only the services that have a Redis client refer to this.
    quarkus.set("redis-url", redisHosts(settings.redis().url()));
    quarkus.set("quarkus.log.console.json.enabled", settings.telemetry().jsonLogs());
    // JTA would otherwise listen on a port, only to use its number as this process's id.
    quarkus.set(
        "CoreEnvironmentBean.processImplementationClassName",
        "com.arjuna.ats.internal.arjuna.utils.UuidProcessId");
    return quarkus.properties;
  }

  /**
   * Quarkus would split a password at a comma, and take $$ for $. Without Redis the value is empty
   * rather than absent, or a stray REDIS_URL in the environment would stand in for it.
   */
  private static String redisHosts(@Nullable Secret url) {
    return url == null ? "" : url.value().replace(",", "%2C").replace("$", "%24");
  }

  private void set(String name, @Nullable Object value) {
    if (value != null) {
      String text = value instanceof Secret secret ? secret.value() : value.toString();
      // Quarkus would take ${ in a password for an expression, and $$ for one $.
      properties.put(name, text.replace("$", "\\$"));
    }
  }
}
