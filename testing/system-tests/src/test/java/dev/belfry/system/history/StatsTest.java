package dev.belfry.system.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Outcomes over time, and the list of apps. */
@SystemTest
class StatsTest {
  @Test
  void anAppSeesItsOwnOutcomesByTimeAndReason(Belfry belfry) {
    AppClient app = belfry.app("history-stats");
    Phone phone = app.register(Names.unique("user"), Provider.APNS);

    String id =
        app.send(
            "{'to': {'users': ['%s', 'nobody', 'no-one']}, 'body': 'Hi'}".formatted(phone.user()));

    app.awaitCount(id, Status.SUPPRESSED, 2);
    app.awaitCount(id, Status.ACCEPTED, 1);
    for (String query : List.of("", "?step=hour", "?step=day")) {
      JsonNode stats = app.get("/v1/stats" + query).expect(200);
      assertThat(stats.path("totals"))
          .isEqualTo(Documents.json("{'accepted': 1, 'suppressed': 2}"));
      assertThat(stats.path("reasons"))
          .isEqualTo(Documents.json("{'suppressed': {'no-device': 2}}"));
      assertThat(stats.path("buckets").findValuesAsText("accepted")).containsExactly("1");
    }
    assertThat(belfry.admin().get("/v1/stats").expect(200).at("/totals/suppressed").asInt())
        .isGreaterThanOrEqualTo(2);
    assertThat(app.get("/v1/stats?to=2020-01-01T00:00:00Z").expect(200).path("buckets"))
        .hasSize(60)
        .allMatch(bucket -> bucket.path("counts").isEmpty());
    app.get("/v1/stats?from=2020-01-01T00:00:00Z&step=minute").expect(400);
    app.get("/v1/stats?from=yesterday").expect(400);
    app.asUser(phone.user()).get("/v1/stats").expect(403);
  }

  @Test
  void onlyTheOperatorSeesEveryApp(Belfry belfry) {
    AppClient app = belfry.app("sending");

    assertThat(app.items("/v1/stats/apps"))
        .containsExactly(
            Documents.json(
                "{'name': 'sending', 'isDefault': false, 'providers': ['apns', 'fcm'], 'categories': [], 'payloadStyle': 'standard'}"));
    assertThat(belfry.admin().get("/v1/stats/apps").expect(200).findValuesAsText("name"))
        .contains("sending", "inbox");
    app.asUser("someone").get("/v1/stats/apps").expect(403);
  }
}
