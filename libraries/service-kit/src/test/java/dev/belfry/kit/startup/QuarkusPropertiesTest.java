package dev.belfry.kit.startup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.settings.Settings;
import dev.belfry.settings.SettingsLoader;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuarkusPropertiesTest {
  @ParameterizedTest
  @ValueSource(strings = {"a$$b", "a\\$b", "a${b}c", "a\\${b}c", "$", "$$$", "é,'\"; $x\\"})
  void aPasswordReachesQuarkusAsItWasWritten(String password) {
    Settings settings =
        SettingsLoader.load(
            Map.of(
                "BELFRY_POSTGRES_URL",
                "jdbc:postgresql://127.0.0.1/belfry",
                "BELFRY_POSTGRES_PASSWORD",
                password));

    var config =
        new SmallRyeConfigBuilder()
            .addDefaultInterceptors()
            .withDefaultValues(QuarkusProperties.of(settings))
            .build();

    assertThat(config.getValue("quarkus.datasource.password", String.class)).isEqualTo(password);
  }
}
