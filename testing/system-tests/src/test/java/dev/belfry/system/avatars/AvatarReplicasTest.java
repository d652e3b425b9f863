package dev.belfry.system.avatars;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.system.fixture.ReplicaTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Origin;
import dev.belfry.testbed.Photos;
import dev.belfry.testbed.Replica;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Waiting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** The avatar cache as processes of its own, each with 256 MB of heap. */
@ReplicaTest
class AvatarReplicasTest {
  private static final byte[] PHOTO = Photos.jpeg(600, 600);

  @Test
  void aBurstOfTheLargestFilesFitsTheHeapAndEachIsFetchedOnce(Fleet fleet) throws Exception {
    ExecutorService phones = Executors.newCachedThreadPool();
    try (Origin origin = Origin.serving(Arrays.copyOf(PHOTO, 10 << 20))) {
      List<Callable<Reply>> asking = new ArrayList<>();
      for (int source = 0; source < 30; source++) {
        String link =
            prefetch(
                fleet.app("avatars").at(fleet.replica(Service.AVATAR, 0)),
                origin.url() + "/" + source,
                "sender");
        fleet
            .replicas(Service.AVATAR)
            .forEach(replica -> asking.add(() -> fleet.anonymous().at(replica).get(link)));
      }

      for (Future<Reply> picture : phones.invokeAll(asking)) {
        picture.get().expect(200);
      }

      assertThat(origin.requests()).isEqualTo(30);
    } finally {
      phones.shutdown();
    }
  }

  @Test
  void picturesAreServedWhileRedisIsAwayAndAnErasureWaitsForIt(Fleet fleet) throws Exception {
    AppClient app = fleet.app("avatars");
    String sender = Names.unique("sender");
    try (Origin origin = Origin.serving(PHOTO)) {
      String kept = prefetch(app, origin.url() + "/kept", "another");
      String erased = prefetch(app, origin.url() + "/erased", sender);
      fleet.anonymous().get(erased).expect(200);

      // It saves as it stops, so the picture is there again when it comes back.
      fleet.stores().redis().stop();
      app.delete("/v1/users/" + sender).expect(202);
      for (Replica replica : fleet.replicas(Service.AVATAR)) {
        fleet.anonymous().at(replica).get(kept).expect(200);
        Api.of(replica.managementUrl()).get("/q/health/ready").expect(200);
      }
      assertThat(app.get("/v1/avatars/stats").header("Retry-After")).isNotNull();
      fleet.stores().redis().start();

      Waiting.patiently().until(() -> fleet.anonymous().get(erased).status() == 404);
    }
  }

  private static String prefetch(Api backend, String url, String user) {
    return backend
        .post("/v1/avatars/prefetch", Map.of("url", url, "user", user))
        .expect(202)
        .path("link")
        .asText();
  }
}
