package dev.belfry.system.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.belfry.kit.lifecycle.Service;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.strimzi.api.kafka.model.common.Constants;
import io.strimzi.api.kafka.model.kafka.Kafka;
import io.strimzi.api.kafka.model.nodepool.KafkaNodePool;
import io.strimzi.api.kafka.model.user.KafkaUser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The rendered overlays, against the Kubernetes and Strimzi models and our own rules. */
@Tag("outside")
@ParameterizedClass
@ValueSource(strings = {"development", "production"})
class ManifestsTest {
  private static final List<Class<?>> MODELS =
      List.of(
          Namespace.class,
          ConfigMap.class,
          io.fabric8.kubernetes.api.model.Service.class,
          Deployment.class,
          StatefulSet.class,
          Ingress.class,
          NetworkPolicy.class,
          PodDisruptionBudget.class,
          Kafka.class,
          KafkaNodePool.class,
          KafkaUser.class);

  /** The models keep unknown fields in a map, which would hide a misspelt one. */
  private static final JsonMapper STRICT =
      JsonMapper.builder()
          .annotationIntrospector(
              new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return false;
                }
              })
          .build();

  private final Manifests manifests;

  ManifestsTest(String overlay) {
    manifests = Manifests.of(overlay);
  }

  @Test
  void everyResourceFitsItsModel() throws IOException {
    List<JsonNode> unchecked = new ArrayList<>(manifests.resources());
    for (Class<?> model : MODELS) {
      for (JsonNode resource : manifests.all(model.getSimpleName())) {
        STRICT.treeToValue(resource, model);
        // Strimzi's classes serve two versions, and are labelled with the older.
        assertThat(resource.path("apiVersion").asText())
            .isEqualTo(
                HasMetadata.getApiVersion(model)
                    .replace("strimzi.io/v1beta2", "strimzi.io/" + Constants.V1));
        unchecked.remove(resource);
      }
    }
    // KEDA publishes no Java model. ProductionOverlayTest follows its triggers to a real broker.
    assertThat(unchecked).allMatch(each -> each.path("apiVersion").asText().startsWith("keda.sh/"));
  }

  @Test
  void aMisspeltFieldWouldNotFit() {
    JsonNode deployment = manifests.all("Deployment").get(0).deepCopy();
    deployment.withObject("/spec/template/spec").put("enableServiceLink", false);
    assertThatThrownBy(() -> STRICT.treeToValue(deployment, Deployment.class))
        .hasMessageContaining("enableServiceLink");
  }

  @Test
  void everyServiceIsConfinedAndBounded() {
    for (Service service : Service.values()) {
      JsonNode pod = manifests.pod(service);
      JsonNode container = pod.at("/containers/0");
      assertThat(pod.at("/securityContext/runAsNonRoot").asBoolean()).isTrue();
      assertThat(container.at("/securityContext/readOnlyRootFilesystem").asBoolean()).isTrue();
      assertThat(container.at("/resources/limits/memory").asText()).isNotEmpty();
      for (String selector :
          List.of("PodDisruptionBudget/spec/selector/matchLabels", "Service/spec/selector")) {
        String[] kindAndPlace = selector.split("/", 2);
        JsonNode labels =
            manifests.named(kindAndPlace[0], service.module()).at("/" + kindAndPlace[1]);
        assertThat(selectedBy(labels)).as(selector).containsExactly(service);
      }
    }
    JsonNode refusal = manifests.named("NetworkPolicy", "belfry").path("spec");
    assertThat(Sources.texts(refusal.path("policyTypes"))).containsExactly("Ingress", "Egress");
    assertThat(selectedBy(refusal.at("/podSelector/matchLabels")))
        .containsExactly(Service.values());
  }

  @Test
  void onlyTheKeysAndPublicCertificatesAreShared() {
    Map<String, Set<Service>> readers = new TreeMap<>();
    for (Service service : Service.values()) {
      for (String field : List.of("secretRef", "secretKeyRef", "secret")) {
        for (JsonNode secret : manifests.pod(service).findValues(field)) {
          String name = secret.path("secretName").asText(secret.path("name").asText());
          readers.computeIfAbsent(name, unused -> EnumSet.noneOf(Service.class)).add(service);
        }
      }
    }
    assertThat(readers.get("provider-keys")).containsExactly(Service.DISPATCH);
    readers.values().removeIf(services -> services.size() == 1);
    assertThat(readers.keySet()).isSubsetOf("belfry-keys", "belfry-cluster-ca-cert", "postgres-ca");
    assertThat(manifests.all("Secret")).as("no secret is in the sources").isEmpty();
  }

  @Test
  void theIngressGivesEachPrefixToItsOwner() {
    for (Service service : Service.values()) {
      for (String prefix : service.prefixes()) {
        assertThat(manifests.backendOf(prefix + "/x")).as(prefix).isEqualTo(service.module());
      }
    }
  }

  @Test
  void everyImageIsPinnedAndOursToThisVersion() {
    String version = Sources.text("pom.xml").replaceFirst("(?s).*?<version>(.*?)<.*", "$1");
    assertThat(
            manifests.resources().stream().flatMap(each -> each.findValuesAsText("image").stream()))
        .isNotEmpty()
        .allMatch(image -> image.matches(".+:\\d+\\.\\d+.*"))
        .filteredOn(image -> image.contains("belfry"))
        .allMatch(image -> image.endsWith(":" + version));
  }

  private List<Service> selectedBy(JsonNode selector) {
    return Stream.of(Service.values())
        .filter(
            service -> {
              JsonNode labels =
                  manifests
                      .named("Deployment", service.module())
                      .at("/spec/template/metadata/labels");
              return selector
                  .propertyStream()
                  .allMatch(pair -> pair.getValue().equals(labels.get(pair.getKey())));
            })
        .toList();
  }
}
