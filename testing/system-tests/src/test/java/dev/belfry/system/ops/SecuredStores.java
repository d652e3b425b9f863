package dev.belfry.system.ops;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.stores.Kafka;
import dev.belfry.stores.Ports;
import dev.belfry.stores.Stores;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.security.scram.ScramLoginModule;

/**
 * Real stores, secured as in production: Kafka with TLS, SCRAM and the overlay's users and ACLs,
 * and PostgreSQL with TLS and a role for each service.
 */
final class SecuredStores implements AutoCloseable {
  final Stores stores;
  final int kafkaPort = Ports.free();

  private final Path key;
  private final Path certificate;
  private final Map<String, String> passwords = new HashMap<>();

  SecuredStores(Path folder) {
    key = folder.resolve("server.key");
    certificate = folder.resolve("server.crt");
    Tools.run(
        "openssl",
        "req",
        "-x509",
        "-nodes",
        "-days",
        "1",
        "-newkey",
        "rsa:2048",
        "-subj",
        "/CN=stores",
        "-addext",
        "subjectAltName=IP:127.0.0.1",
        "-keyout",
        key.toString(),
        "-out",
        certificate.toString());
    Stores plain = Stores.in(folder, Ports.free());
    Kafka kafka = new Kafka(folder.resolve("kafka"), plain.kafka().port(), this::secure);
    stores = new Stores(kafka, plain.postgres(), plain.redis());
  }

  void start(List<JsonNode> kafkaUsers) throws Exception {
    Stores.start(stores.all(), store -> {});
    try (Admin admin =
        Admin.create(Map.of("bootstrap.servers", stores.kafka().bootstrapServers()))) {
      for (JsonNode user : kafkaUsers) {
        String name = Manifests.name(user);
        var scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
        admin
            .alterUserScramCredentials(
                List.of(new UserScramCredentialUpsertion(name, scram, password(name))))
            .all()
            .get();
        admin.createAcls(acls(user)).all().get();
      }
    }
    String own = stores.postgres().settings().get("BELFRY_POSTGRES_PASSWORD");
    try (Connection server = DriverManager.getConnection(stores.postgres().url(), "belfry", own);
        Statement sql = server.createStatement()) {
      sql.execute("CREATE DATABASE belfry");
      sql.execute("ALTER SYSTEM SET ssl_cert_file = '" + certificate + "'");
      sql.execute("ALTER SYSTEM SET ssl_key_file = '" + key + "'");
      sql.execute("ALTER SYSTEM SET ssl = on");
      sql.execute("SELECT pg_reload_conf()");
    }
    try (Connection database = DriverManager.getConnection(databaseUrl(), "belfry", own);
        Statement sql = database.createStatement()) {
      sql.execute(Sources.text("deploy/postgres/roles.sql"));
      for (Service service : Service.values()) {
        String role = "belfry_" + service.schema();
        sql.execute("ALTER ROLE " + role + " PASSWORD '" + password(role) + "'");
      }
    }
  }

  String databaseUrl() {
    return "jdbc:postgresql://127.0.0.1:" + stores.postgres().port() + "/belfry";
  }

  String certificate() {
    return Sources.text(certificate);
  }

  String password(String user) {
    return passwords.computeIfAbsent(user, unused -> UUID.randomUUID().toString());
  }

  /** What Strimzi puts in a KafkaUser's Secret as {@code sasl.jaas.config}. */
  String login(String user) {
    return "%s required username=\"%s\" password=\"%s\";"
        .formatted(ScramLoginModule.class.getName(), user, password(user));
  }

  Map<String, Object> client(String user) {
    return new HashMap<>(
        Map.of(
            "bootstrap.servers",
            "127.0.0.1:" + kafkaPort,
            "security.protocol",
            "SASL_SSL",
            "sasl.mechanism",
            "SCRAM-SHA-512",
            "sasl.jaas.config",
            login(user),
            "ssl.truststore.type",
            "PEM",
            "ssl.truststore.location",
            certificate.toString()));
  }

  @Override
  public void close() {
    stores.close();
  }

  /** The plain listener stays for the broker itself and for the part of Strimzi's operator. */
  private void secure(Properties broker) {
    broker.put("listeners", broker.get("listeners") + ",SASL_SSL://127.0.0.1:" + kafkaPort);
    broker.put(
        "listener.security.protocol.map",
        "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL");
    broker.put("sasl.enabled.mechanisms", "SCRAM-SHA-512");
    broker.put(
        "listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config",
        ScramLoginModule.class.getName() + " required;");
    broker.put("ssl.keystore.type", "PEM");
    broker.put("ssl.keystore.key", Sources.text(key));
    broker.put("ssl.keystore.certificate.chain", certificate());
    broker.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    broker.put("super.users", "User:ANONYMOUS");
  }

  private static List<AclBinding> acls(JsonNode user) {
    List<AclBinding> acls = new ArrayList<>();
    for (JsonNode rule : user.at("/spec/authorization/acls")) {
      JsonNode resource = rule.path("resource");
      ResourcePattern pattern =
          new ResourcePattern(
              ResourceType.fromString(resource.path("type").asText()),
              resource.path("name").asText(),
              resource.path("patternType").asText().equals("prefix")
                  ? PatternType.PREFIXED
                  : PatternType.LITERAL);
      for (String operation : Sources.texts(rule.path("operations"))) {
        acls.add(
            new AclBinding(
                pattern,
                new AccessControlEntry(
                    "User:" + Manifests.name(user),
                    "*",
                    AclOperation.fromString(operation),
                    AclPermissionType.ALLOW)));
      }
    }
    return acls;
  }
}
