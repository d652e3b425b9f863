package dev.belfry.system.running;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.stores.Stores;
import dev.belfry.system.fixture.Instances;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Standalone;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnStoresTest {
  @Test
  void storesThatTheSettingsNameAreUsedAndLeftRunning(@TempDir Path folder) {
    Setup setup =
        Instances.setup("own-stores")
            .yaml("belfry: { kafka: { partitions: 1 }, apps: { shop: { simulated: [apns] } } }");
    try (Stores mine = Stores.in(folder, setup.port("own-kafka"))) {
      Stores.start(mine.all(), store -> {});
      mine.all().forEach(store -> store.settings().forEach(setup::environment));

      try (Standalone belfry = Standalone.start(setup)) {
        AppClient app = belfry.app("shop");
        Phone phone = app.register("ada", Provider.APNS);
        String id = app.publish("{'to': {'users': ['ada']}, 'body': 'Hello'}");
        phone.awaitPush();
        app.awaitOutcome(id, Status.ACCEPTED);
        assertThat(belfry.kafka().bootstrapServers()).isEqualTo(mine.kafka().bootstrapServers());
        assertThat(Processes.of(belfry)).hasSize(1);

        belfry.interrupt();

        assertThat(belfry.data()).isDirectoryNotContaining("glob:**/{kafka,postgres,redis}");
        assertThat(mine.all()).allMatch(store -> store.running());
      }
    }
  }
}
