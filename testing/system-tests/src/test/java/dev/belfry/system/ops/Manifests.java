package dev.belfry.system.ops;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.kit.lifecycle.Service;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** An overlay, as {@code kubectl kustomize} renders it. */
record Manifests(List<JsonNode> resources) {
  private static final Map<String, Manifests> RENDERED = new ConcurrentHashMap<>();

  static Manifests of(String overlay) {
    return RENDERED.computeIfAbsent(
        "deploy/kubernetes/overlays/" + overlay,
        folder -> new Manifests(Sources.yaml(Tools.run(Tools.kubectl(), "kustomize", folder))));
  }

  static String name(JsonNode resource) {
    return resource.at("/metadata/name").asText();
  }

  List<JsonNode> all(String kind) {
    return resources.stream().filter(each -> each.path("kind").asText().equals(kind)).toList();
  }

  JsonNode named(String kind, String name) {
    return all(kind).stream()
        .filter(each -> name(each).equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("There is no " + kind + " " + name));
  }

  JsonNode pod(Service service) {
    return named("Deployment", service.module()).at("/spec/template/spec");
  }

  /** The Service that the Ingress gives a path to: that of its longest matching prefix. */
  String backendOf(String path) {
    return named("Ingress", "belfry")
        .at("/spec/rules/0/http/paths")
        .valueStream()
        .filter(
            rule -> (path + "/").startsWith((rule.path("path").asText() + "/").replace("//", "/")))
        .max(Comparator.comparing(rule -> rule.path("path").asText().length()))
        .orElseThrow()
        .at("/backend/service/name")
        .asText();
  }
}
