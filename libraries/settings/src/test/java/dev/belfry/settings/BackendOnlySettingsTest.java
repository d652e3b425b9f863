package dev.belfry.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackendOnlySettingsTest {
  @ParameterizedTest
  @CsvSource({
    "staff, staff, true",
    "staff, staffer, false",
    "plan.*, plan.gold, true",
    "plan.*, planet, false",
    "*-admins, org-admins, true",
    "org/*/staff, org/7/staff, true",
    "org/*/staff, org/staff, false",
    "a*b*c, acbc, true",
    "a*b*c, acb, false",
    "*, anything, true"
  })
  void aStarStandsForAnyText(String pattern, String name, boolean covered) {
    BackendOnlySettings settings = new BackendOnlySettings(List.of(pattern), List.of());

    assertThat(settings.coversTopic(name)).isEqualTo(covered);
    assertThat(settings.coversAttribute(name)).isFalse();
  }
}
