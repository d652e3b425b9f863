package dev.belfry.system.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Status;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.simulator.Port;
import dev.belfry.simulator.Simulator;
import dev.belfry.stores.Folders;
import dev.belfry.stores.Ports;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The production overlay's pods, with what an operator and Strimzi would supply around them. */
final class ProductionSystem implements AutoCloseable {
  final Manifests manifests = Manifests.of("production");
  final Sandbox sandbox = new Sandbox("production");
  final SecuredStores secured = new SecuredStores(sandbox.folder("stores"));
  final Simulator simulator = Simulator.start(sandbox.folder("simulator"));
  final Map<String, Map<String, String>> secrets = new HashMap<>();
  final Pods pods = new Pods(manifests, secrets, sandbox);

  private final String apiKey = Folders.randomKey();
  private final int collectorPort = Ports.free();
  final Collector collector = new Collector(collectorPort);

  ProductionSystem() throws IOException {}

  void start() throws Exception {
    secured.start(manifests.all("KafkaUser"));
    sandbox.rewrite("belfry-kafka-bootstrap:9093", "127.0.0.1:" + secured.kafkaPort);
    sandbox.rewrite("postgres.example.com:5432", "127.0.0.1:" + secured.stores.postgres().port());
    supplySecrets();
    supplySimulator();
    pods.start();
  }

  /** A call with the app's key, which goes where the Ingress would send it. */
  Reply call(String method, String path, Object body) {
    return pods.behindIngress(path)
        .bearer(apiKey)
        .request(
            method, path, "application/json", BodyPublishers.ofByteArray(Documents.bytes(body)));
  }

  Reply get(String path) {
    return pods.behindIngress(path).bearer(apiKey).get(path);
  }

  void awaitCount(String id, Status status, int count) {
    Waiting.patiently()
        .untilAsserted(
            () -> {
              Reply history = get("/v1/notifications/" + id);
              assertThat(history.json().at("/counts/" + status.wire()).asInt())
                  .as("%s", history)
                  .isEqualTo(count);
            });
  }

  @Override
  public void close() {
    try (secured;
        simulator;
        collector) {
      sandbox.close();
    }
  }

  private void supplySecrets() {
    set("belfry-keys", "BELFRY_ADMIN_KEY", Folders.randomKey());
    set("belfry-keys", "BELFRY_APPS_APP_API_KEY", apiKey);
    set("belfry-keys", "BELFRY_TELEMETRY_TRACES_URL", "http://127.0.0.1:" + collectorPort);
    set("belfry-cluster-ca-cert", "ca.crt", secured.certificate());
    set("postgres-ca", "ca.crt", secured.certificate());
    for (Service service : Service.values()) {
      set(service.module(), "sasl.jaas.config", secured.login(service.module()));
      set(
          service.schema() + "-secrets",
          "BELFRY_POSTGRES_PASSWORD",
          secured.password("belfry_" + service.schema()));
    }
    String links = Folders.randomKey();
    for (String secret : List.of("gateway-secrets", "avatar-secrets", "dispatch-secrets")) {
      set(secret, "BELFRY_AVATARS_LINK_SECRET", links);
    }
    secrets.get("avatar-secrets").putAll(secured.stores.redis().settings());
    secrets.get("dispatch-secrets").putAll(secured.stores.redis().settings());
  }

  /** Every provider address that the overlay leaves at its default is turned to the simulator. */
  private void supplySimulator() {
    Map<String, Object> apns = simulator.app("app").apnsSettings();
    Map<String, Object> fcm = simulator.app("app").fcmSettings();
    sandbox.rewrite("YOURTEAMID", (String) apns.get("team-id"));
    set("provider-keys", "apns-key-id", (String) apns.get("key-id"));
    set("provider-keys", "apns.p8", Sources.text((String) apns.get("key-file")));
    set("provider-keys", "fcm.json", Sources.text((String) fcm.get("service-account-file")));
    Map.of("APNS", Port.APNS, "APNS_SANDBOX", Port.APNS_SANDBOX, "FCM", Port.FCM)
        .forEach(
            (provider, port) -> {
              set("dispatch-secrets", "BELFRY_APPS_APP_" + provider + "_URL", simulator.url(port));
              set(
                  "dispatch-secrets",
                  "BELFRY_APPS_APP_" + provider + "_CA_FILE",
                  (String) apns.get("ca-file"));
            });
    set("avatar-secrets", "BELFRY_AVATARS_ALLOW_PRIVATE_HOSTS", "127.0.0.1");
  }

  private void set(String secret, String key, String value) {
    secrets.computeIfAbsent(secret, unused -> new HashMap<>()).put(key, value);
  }
}
