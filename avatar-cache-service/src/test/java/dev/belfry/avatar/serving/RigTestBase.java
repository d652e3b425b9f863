package dev.belfry.avatar.serving;

import dev.belfry.avatar.Pictures;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

/** Gives each test class a rig of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class RigTestBase {
  static final Handler<HttpServerRequest> RED = Rig.file(Pictures.plain(Pictures.RED));
  static final Handler<HttpServerRequest> BLUE = Rig.file(Pictures.plain(Pictures.BLUE));

  Rig rig;

  @BeforeAll
  void startRig() throws IOException {
    rig = new Rig();
  }

  @AfterAll
  void stopRig() throws IOException {
    rig.close();
  }

  static ConditionFactory soon() {
    return Awaitility.await().atMost(Duration.ofSeconds(30)).pollInterval(Duration.ofMillis(10));
  }
}
