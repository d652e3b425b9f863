package dev.belfry.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsLoaderTest {
  @TempDir Path folder;

  private Settings load(String yaml, Map<String, String> environment) throws IOException {
    return SettingsLoader.load(Files.writeString(folder.resolve("belfry.yaml"), yaml), environment);
  }

  @Test
  void readsValuesAsWrittenAndFillsDefaults() throws IOException {
    Settings settings =
        load(
            """
            belfry:
              retry: { first-delay: 250ms }
              avatars: { cache-size: 64M }
              apps:
                demo:
                  api-key: [old, new]
                  apns: { topic: a.b, team-id: 1e12345678, key-id: 0123456789, key-file: key.p8 }
                  categories:
                    like:
            """,
            Map.of());

    AppSettings demo = settings.app(null).orElseThrow().settings();
    assertThat(settings.retry().firstDelay()).isEqualTo(Duration.ofMillis(250));
    assertThat(settings.retry().maxDelay()).isEqualTo(Duration.ofMinutes(15));
    assertThat(settings.avatars().cacheSize().bytes()).isEqualTo(64 << 20);
    assertThat(demo.apiKey()).containsExactly(new Secret("old"), new Secret("new"));
    assertThat(demo.apns().keyId()).isEqualTo("0123456789");
    assertThat(demo.apns().teamId()).isEqualTo("1e12345678");
    assertThat(demo.apns().keyFile()).isEqualTo(folder.resolve("key.p8"));
    assertThat(demo.categories().get("like").enabled()).isTrue();
    assertThat(demo.fcm()).isNull();
  }

  @Test
  void theEnvironmentOverridesAndAddsToTheFile() throws IOException {
    Settings settings =
        load(
            "belfry: { admin-key: from-file, apps: { My.App: { api-key: a } } }",
            Map.of(
                "BELFRY_ADMIN_KEY", "from-environment",
                "BELFRY_APPS_MY_APP_API_KEY", "b, c",
                "BELFRY_APPS_SHOP_EU_CATEGORIES_CHAT_MESSAGE_SOUND", "dm.aiff",
                "BELFRY_KAFKA_BOOTSTRAP_SERVERS", "127.0.0.1:9092",
                "BELFRY_KAFKA_PROPERTIES_SECURITY_PROTOCOL", "SSL",
                "BELFRY_GATEWAY_SERVICE_HOST", "added by Kubernetes",
                "BELFRY_GATEWAY_PORT", "tcp://added-by-kubernetes:80"));

    assertThat(settings.adminKey()).isEqualTo(new Secret("from-environment"));
    assertThat(settings.apps().get("My.App").apiKey())
        .extracting(Secret::value)
        .containsExactly("b", "c");
    assertThat(settings.apps().get("shop-eu").categories().get("chat-message").sound())
        .isEqualTo("dm.aiff");
    assertThat(settings.kafka().connection()).containsEntry("security.protocol", "SSL");
    assertThat(settings.toString()).doesNotContain("from-environment");
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          belfry: { retry: { first-dealy: 1s } }        | belfry.retry.first-dealy is not a known
          belfry: { retry: { first-delay: 10 } }        | belfry.retry.first-delay must be a duration
          belfry: { retry: { first-delay: 1h } }        | belfry.retry.max-delay must not be shorter
          belfry: { retry: soon }                       | belfry.retry must be a section
          belfry: { kafka: { partitions: 0 } }          | belfry.kafka.partitions must be a whole
          belfry: { public-url: example.com }           | belfry.public-url must be an http
          belfry: { default-app: demo }                 | belfry.default-app names demo
          belfry: { apps: { a: { payload-style: x } } } | belfry.apps.a.payload-style must be one of
          belfry: { apps: { a: { fcm: {} } } }          | belfry.apps.a.fcm.service-account-file is
          belfry: { apps: { a: { api-key: k }, b: { api-key: k } } } | belfry.apps.b.api-key is also
          belfry: { admin-key: a, admin-key: b }        | is not valid YAML near line 1
          belfry: { apps: { a: { fcm: { service-account-file: f, transport: sdk, limits: { max-in-flight: 501 } } } } } | belfry.apps.a.fcm.limits.max-in-flight must be at most 500
          belfry: { redis: { url: "redis://:a b@host" } } | belfry.redis.url is not a URL
          apps: {}                                      | apps is not a known setting
          """)
  void refusesByName(String yaml, String message) {
    assertThatThrownBy(() -> load(yaml, Map.of()))
        .isInstanceOf(BadSetting.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesAnUnknownVariable() {
    assertThatThrownBy(() -> SettingsLoader.load(Map.of("BELFRY_RETRY_FIRST", "1s")))
        .hasMessageContaining("BELFRY_RETRY_FIRST (in the environment) is not a known setting");
  }
}
