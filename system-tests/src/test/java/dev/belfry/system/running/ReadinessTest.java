package dev.belfry.system.running;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.system.fixture.BeforeRestart;
import dev.belfry.system.fixture.RestartTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.Standalone;
import org.junit.jupiter.api.Test;

@RestartTest
class ReadinessTest {
  private static long killed;

  @BeforeRestart
  static void noteTheProcess(Standalone belfry) {
    killed = belfry.pid();
  }

  @Test
  void itIsReadyAgainAfterAKill(Standalone belfry) {
    assertThat(belfry.pid()).isNotEqualTo(killed);
    assertThat(belfry.log().lines().filter(line -> line.startsWith("Belfry is ready"))).hasSize(2);
    Api.of(belfry.managementUrls().get(0)).get("/q/health/ready").expect(200);
  }
}
