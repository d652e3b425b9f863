package dev.belfry.system.ops;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The services, started from the development overlay's own commands, settings and probes. */
@Tag("outside")
@Isolated
class DevelopmentOverlayTest {
  @Test
  void deliversThroughItsIngress() throws IOException, SQLException {
    try (DemoSystem system = new DemoSystem("development")) {
      Path made = system.sandbox.folder("made");
      Tools.run("deploy/demo/new-secrets", made.toString());
      Map<String, Map<String, String>> secrets = new HashMap<>();
      for (String name : made.toFile().list()) {
        secrets.put(name, Sources.variables(Sources.text(made.resolve(name + "/secrets.env"))));
      }
      system.startStores(secrets.get("postgres-secrets"));
      Pods pods = new Pods(Manifests.of("development"), secrets, system.sandbox);
      pods.start();
      system.assertDelivers(pods::behindIngress, secrets.get("belfry-keys"));
    }
  }
}
