package dev.belfry.standalone.instance;

import static java.util.Objects.requireNonNull;

import dev.belfry.kit.failures.Causes;
import dev.belfry.settings.KafkaSettings;
import dev.belfry.settings.PostgresSettings;
import dev.belfry.settings.Secret;
import dev.belfry.settings.Settings;
import io.vertx.core.Vertx;
import io.vertx.redis.client.RedisAPI;
import io.vertx.redis.client.RedisOptions;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.utils.Utils;

/** Tries a store that the settings name, as a service would reach it. */
public enum StoreCheck {
  KAFKA("Kafka", "belfry.kafka.bootstrap-servers", "the address and belfry.kafka.properties"),
  POSTGRES("PostgreSQL", "belfry.postgres.url", "the address, the username and the password"),
  REDIS("Redis", "belfry.redis.url", "the address and the password in it");

  /** Only silence takes this long, and a busy machine is no fault. A refusal is told at once. */
  private static final int PATIENCE_SECONDS = 60;

  private static final int KNOCK_MILLIS = 2000;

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
    } catch (TimeoutException e) {
      return Optional.of(
          "%s at %s did not answer within %d s.".formatted(store, setting, PATIENCE_SECONDS));
    } catch (IOException | SQLException | ExecutionException | RuntimeException e) {
      return Optional.of(
          "%s cannot be reached at %s (%s).".formatted(store, setting, Causes.describe(e)));
    }
  }

  private static void tryKafka(KafkaSettings kafka)
      throws IOException, ExecutionException, TimeoutException {
    Map<String, Object> properties = kafka.connection();
    properties.put("request.timeout.ms", PATIENCE_SECONDS * 1000);
    properties.put("default.api.timeout.ms", 2 * PATIENCE_SECONDS * 1000);
    Admin admin = Admin.create(properties);
    try {
      failIfAllRefuse(requireNonNull(kafka.bootstrapServers()));
      await(admin.describeCluster().clusterId());
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Kafka's client hides a refused connection, and tries again until its time is up. */
  private static void failIfAllRefuse(String servers) throws IOException {
    IOException refusal = new ConnectException("No broker is named");
    for (String server : servers.split(",", -1)) {
      String host = Utils.getHost(server.strip());
      if (host == null) {
        continue;
      }
      for (InetAddress address : addressesOf(host)) {
        try (Socket socket = new Socket(Proxy.NO_PROXY)) {
          socket.connect(
              new InetSocketAddress(address, Utils.getPort(server.strip())), KNOCK_MILLIS);
          return;
        } catch (SocketTimeoutException undecided) {
          return;
        } catch (IOException e) {
          refusal = e;
        }
      }
    }
    throw refusal;
  }

  private static List<InetAddress> addressesOf(String host) {
    try {
      return List.of(InetAddress.getAllByName(host));
    } catch (UnknownHostException anotherMayBeKnown) {
      return List.of();
    }
  }

  private static void tryPostgres(PostgresSettings postgres) throws SQLException {
    Properties login = new Properties();
    login.setProperty("loginTimeout", Integer.toString(PATIENCE_SECONDS));
    login.setProperty("connectTimeout", Integer.toString(PATIENCE_SECONDS));
    login.setProperty("sslResponseTimeout", Integer.toString(PATIENCE_SECONDS * 1000));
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
