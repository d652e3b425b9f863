package dev.belfry.standalone.instance;

import static java.util.Objects.requireNonNull;

import dev.belfry.kit.Causes;
import dev.belfry.settings.KafkaSettings;
import dev.belfry.settings.PostgresSettings;
import dev.belfry.settings.Secret;
import dev.belfry.settings.Settings;
import io.vertx.core.Vertx;
import io.vertx.redis.client.RedisAPI;
import io.vertx.redis.client.RedisOptions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;

/** Tries a store that the settings name, as a service would reach it. */
public enum StoreCheck {
  KAFKA("Kafka", "belfry.kafka.bootstrap-servers", "the address and belfry.kafka.properties"),
  POSTGRES("PostgreSQL", "belfry.postgres.url", "the address, the username and the password"),
  REDIS("Redis", "belfry.redis.url", "the address and the password in it");

  private static final int PATIENCE_SECONDS = 6;

  private final String store;
  private final String setting;
  private final String suspects;

  StoreCheck(String store, String setting, String suspects) {
    this.store = store;
    this.setting = setting;
    this.suspects = suspects;
  }

  public String store() {
    return store;
  }

  public String setting() {
    return setting;
  }

  public boolean namedIn(Settings settings) {
    return switch (this) {
      case KAFKA -> settings.kafka().bootstrapServers() != null;
      case POSTGRES -> settings.postgres().url() != null;
      case REDIS -> settings.redis().url() != null;
    };
  }

  public String mend() {
    return "Check that it runs, then " + suspects + ".";
  }

  /** What is wrong; empty if the store answers. */
  public Optional<String> fault(Settings settings) {
    try {
      switch (this) {
        case KAFKA -> tryKafka(settings.kafka());
        case POSTGRES -> tryPostgres(settings.postgres());
        case REDIS -> tryRedis(requireNonNull(settings.redis().url()));
      }
      return Optional.empty();
    } catch (SQLException | ExecutionException | TimeoutException | RuntimeException e) {
      return Optional.of(
          "%s cannot be reached at %s (%s).".formatted(store, setting, Causes.describe(e)));
    }
  }

  private static void tryKafka(KafkaSettings kafka) throws ExecutionException, TimeoutException {
    Map<String, Object> properties = kafka.connection();
    properties.put("request.timeout.ms", (PATIENCE_SECONDS - 1) * 1000);
    properties.put("default.api.timeout.ms", (PATIENCE_SECONDS - 1) * 1000);
    try (Admin admin = Admin.create(properties)) {
      await(admin.describeCluster().clusterId());
    }
  }

  private static void tryPostgres(PostgresSettings postgres) throws SQLException {
    Properties login = new Properties();
    login.setProperty("loginTimeout", Integer.toString(PATIENCE_SECONDS));
    if (postgres.username() != null) {
      login.setProperty("user", postgres.username());
    }
    if (postgres.password() != null) {
      login.setProperty("password", postgres.password().value());
    }
    try (Connection connection =
        DriverManager.getConnection(requireNonNull(postgres.url()), login)) {
      if (!connection.isValid(PATIENCE_SECONDS)) {
        throw new SQLException("it does not answer a query");
      }
    }
  }

  private static void tryRedis(Secret url) throws ExecutionException, TimeoutException {
    RedisOptions options = new RedisOptions().setConnectionString(url.value());
    options.getNetClientOptions().setHostnameVerificationAlgorithm("HTTPS");
    Vertx vertx = Vertx.vertx();
    try {
      RedisAPI redis = RedisAPI.api(io.vertx.redis.client.Redis.createClient(vertx, options));
      await(redis.ping(List.of()).toCompletionStage().toCompletableFuture());
    } finally {
      vertx.close();
    }
  }

  private static void await(Future<?> answer) throws ExecutionException, TimeoutException {
    try {
      answer.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ExecutionException(e);
    }
  }
}
