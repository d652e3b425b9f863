package dev.belfry.system.running;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Cli;
import java.util.Map;

/** The command line, as one app's backend would set it up. */
final class Commands {
  static final String APP = "running-commands";

  private Commands() {}

  static Cli against(Belfry belfry) {
    return Cli.in(Checkout.root())
        .with(Map.of("BELFRY_URL", belfry.url(), "BELFRY_KEY", belfry.app(APP).key()));
  }

  /** What a command that succeeded printed. */
  static String output(Cli.Result result) {
    assertThat(result.exit()).as(result.toString()).isZero();
    return result.out();
  }

  static void assertFails(Cli.Result result, int exit, String... named) {
    assertThat(result.err()).contains(named).doesNotContain("\tat ");
    assertThat(result.exit()).as(result.toString()).isEqualTo(exit);
  }
}
