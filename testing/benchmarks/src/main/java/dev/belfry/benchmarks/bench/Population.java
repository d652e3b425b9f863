package dev.belfry.benchmarks.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.benchmarks.Crowd;
import dev.belfry.benchmarks.sink.Tokens;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import java.net.http.HttpRequest;
import java.util.Map;

/** The users of the benchmark's app, each with one iPhone, put there through the API. */
final class Population {
  private static final int CLIENTS = 32;
  private static final int ONE_WITH_PREFERENCES_IN = 20;

  private final Rig rig;
  private final Belfry belfry;
  private int size;
  private int signups;

  Population(Rig rig, Belfry belfry) {
    this.rig = rig;
    this.belfry = belfry;
  }

  void growTo(int users) {
    if (users <= size) {
      return;
    }
    AppClient app = belfry.app(Rig.APP);
    double rate = importDevices(app, size, users);
    rig.progress.say("Imported %,d devices at %,.0f/s", users - size, rate);
    if (size == 0) {
      Crowd.run(
          CLIENTS,
          rig.users / ONE_WITH_PREFERENCES_IN,
          at ->
              app.put(
                      "/v1/preferences/" + Chat.user(at * ONE_WITH_PREFERENCES_IN),
                      "{'timeZone': 'Europe/Berlin', 'categories': {'like': {'enabled': false}},"
                          + " 'quietHours': [{'from': '22:00', 'to': '07:00', 'action': 'silence'}]}")
                  .expect(200, 201));
    }
    size = users;
  }

  /** Gives each user in the range an iPhone. Returns the rate. */
  static double importDevices(AppClient app, int from, int to) {
    StringBuilder csv = new StringBuilder("user,provider,token\n");
    for (int at = from; at < to; at++) {
      csv.append(Chat.user(at)).append(",apns,").append(Tokens.apns(at)).append('\n');
    }
    long began = System.nanoTime();
    JsonNode report =
        app.request(
                "POST",
                "/v1/devices/import",
                "text/csv",
                HttpRequest.BodyPublishers.ofString(csv.toString()))
            .expect(200);
    if (report.path("created").asInt() != to - from) {
      throw new IllegalStateException("The import made " + report.path("created") + " devices");
    }
    return Rig.perSecond(to - from, began);
  }

  /** Registers new devices with another app, so that no broadcast reaches them. */
  double registrationsPerSecond() {
    AppClient app = belfry.app(Rig.OTHER_APP);
    int count = rig.users / 20;
    int first = signups;
    signups += count;
    long began = System.nanoTime();
    Crowd.run(
        CLIENTS,
        count,
        at ->
            app.post(
                    "/v1/devices",
                    Map.of(
                        "user",
                        Chat.user(first + at),
                        "provider",
                        "apns",
                        "token",
                        Tokens.apns(first + at)))
                .expect(201));
    return Rig.perSecond(count, began);
  }
}
