package dev.belfry.system.ops;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a pod's containers as the kubelet would, given the Secrets that the operator supplies. */
record Pods(Manifests manifests, Map<String, Map<String, String>> secrets, Sandbox sandbox) {
  /** Starts the five services, each after its sidecars, and waits for their readiness probes. */
  void start() throws IOException {
    List<Container> services = new ArrayList<>();
    for (Service service : Service.values()) {
      JsonNode pod = manifests.pod(service);
      for (JsonNode spec : pod.path("initContainers")) {
        Container sidecar = container(spec.path("name").asText(), service, spec);
        sandbox.start(sidecar);
        sandbox.awaitReady(sidecar);
      }
      Container main = container(service.module(), service, pod.at("/containers/0"));
      sandbox.start(main);
      services.add(main);
    }
    services.forEach(sandbox::awaitReady);
  }

  /** Where the Ingress and then the Service would take a request. */
  Api behindIngress(String path) {
    String name = manifests.backendOf(path.split("\\?", 2)[0]);
    JsonNode container = manifests.named("Deployment", name).at("/spec/template/spec/containers/0");
    return sandbox.api(
        name, port(container, manifests.named("Service", name).at("/spec/ports/0/targetPort")));
  }

  /** The answers to a service's start-up, liveness and readiness probes. */
  List<Reply> probe(Service service) {
    JsonNode container = manifests.pod(service).at("/containers/0");
    return container.findValues("httpGet").stream()
        .map(
            get ->
                sandbox
                    .api(service.module(), port(container, get.path("port")))
                    .get(get.path("path").asText()))
        .toList();
  }

  private Container container(String name, Service service, JsonNode spec) throws IOException {
    List<String> command =
        new ArrayList<>(
            spec.has("command") ? Sources.texts(spec.path("command")) : Image.entrypoint());
    command.addAll(Sources.texts(spec.path("args")));
    JsonNode get = spec.at("/readinessProbe/httpGet");
    List<String> probe =
        get.isMissingNode()
            ? Sources.texts(spec.at("/startupProbe/exec/command"))
            : List.of(
                "curl",
                "-sS",
                "--fail-with-body",
                "http://0.0.0.0:" + port(spec, get.path("port")) + get.path("path").asText());
    return new Container(name, command, environment(spec), mounts(service, spec), probe);
  }

  private Map<String, String> environment(JsonNode spec) {
    Map<String, String> environment = new HashMap<>();
    spec.path("envFrom").forEach(from -> environment.putAll(secret(from.at("/secretRef/name"))));
    for (JsonNode variable : spec.path("env")) {
      JsonNode from = variable.at("/valueFrom/secretKeyRef");
      environment.put(
          variable.path("name").asText(),
          from.isMissingNode()
              ? variable.path("value").asText()
              : secret(from.path("name")).get(from.path("key").asText()));
    }
    return environment;
  }

  private Map<String, Path> mounts(Service service, JsonNode spec) throws IOException {
    Map<String, Path> mounts = new HashMap<>();
    for (JsonNode mount : spec.path("volumeMounts")) {
      JsonNode volume = named(manifests.pod(service).path("volumes"), mount.path("name"));
      Path folder =
          sandbox.folder("volumes/" + service.module() + "/" + mount.path("name").asText());
      String at = mount.path("mountPath").asText();
      if (volume.has("emptyDir")) {
        mounts.put(at, folder);
      }
      for (Map.Entry<String, String> file : files(volume).entrySet()) {
        mounts.put(
            at + "/" + file.getKey(),
            Files.writeString(folder.resolve(file.getKey()), file.getValue()));
      }
    }
    return mounts;
  }

  private Map<String, String> files(JsonNode volume) {
    Map<String, String> files = new HashMap<>();
    if (volume.has("configMap")) {
      JsonNode data =
          manifests.named("ConfigMap", volume.at("/configMap/name").asText()).path("data");
      data.forEachEntry((name, text) -> files.put(name, text.asText()));
    }
    JsonNode whole = volume.at("/secret/secretName");
    if (volume.has("secret")
        && (secrets.containsKey(whole.asText()) || !volume.at("/secret/optional").asBoolean())) {
      files.putAll(secret(whole));
    }
    for (JsonNode source : volume.at("/projected/sources")) {
      for (JsonNode item : source.at("/secret/items")) {
        files.put(
            item.path("path").asText(),
            secret(source.at("/secret/name")).get(item.path("key").asText()));
      }
    }
    return files;
  }

  private Map<String, String> secret(JsonNode name) {
    assertThat(secrets.keySet()).contains(name.asText());
    return secrets.get(name.asText());
  }

  private static int port(JsonNode container, JsonNode name) {
    return named(container.path("ports"), name).path("containerPort").asInt();
  }

  private static JsonNode named(JsonNode list, JsonNode name) {
    return list.valueStream()
        .filter(each -> each.path("name").equals(name))
        .findFirst()
        .orElseThrow();
  }
}
