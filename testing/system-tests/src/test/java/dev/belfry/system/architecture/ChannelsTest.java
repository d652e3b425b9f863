package dev.belfry.system.architecture;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.testbed.Checkout;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The channels as the services configure them. A group that changed would read everything again.
 */
class ChannelsTest {
  private static final String INCOMING = "org.eclipse.microprofile.reactive.messaging.Incoming";
  private static final String PREFIX = "mp.messaging.incoming.";

  @ParameterizedTest
  @EnumSource
  void eachChannelHasOneMethodAndTheGroupOfItsName(Service service) {
    Map<String, String> groups = attribute(service, "group.id");

    Stream<String> methods =
        new ClassFileImporter()
            .importPath(Checkout.root().resolve(service.module() + "/target/classes")).stream()
                .flatMap(type -> type.getMethods().stream())
                .filter(method -> method.isAnnotatedWith(INCOMING))
                .map(
                    method ->
                        (String) method.getAnnotationOfType(INCOMING).get("value").orElseThrow());

    assertThat(methods).isNotEmpty().containsExactlyInAnyOrderElementsOf(groups.keySet());
    groups.forEach(
        (channel, group) ->
            assertThat(group)
                .isEqualTo(
                    channel
                        .replaceFirst(service.schema() + "-", "belfry." + service.schema() + ".")
                        .replaceFirst("-bulk$", ".bulk")));
  }

  @Test
  void everyTopicIsRead() {
    assertThat(
            Stream.of(Service.values()).flatMap(each -> attribute(each, "topic").values().stream()))
        .hasSameElementsAs(InnerTopics.all());
  }

  /** One attribute of each of a service's channels. */
  private static Map<String, String> attribute(Service service, String name) {
    Properties all = new Properties();
    String file = "/src/main/resources/META-INF/microprofile-config.properties";
    try (Reader text = Files.newBufferedReader(Checkout.root().resolve(service.module() + file))) {
      all.load(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return all.stringPropertyNames().stream()
        .filter(key -> key.startsWith(PREFIX) && key.endsWith("." + name))
        .collect(
            toMap(
                key -> key.substring(PREFIX.length(), key.indexOf('.', PREFIX.length())),
                all::getProperty));
  }
}
