package dev.belfry.system.devices;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Reply;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** What this area's tests ask of the API again and again. */
final class Devices {
  private Devices() {}

  static String newToken() {
    return (UUID.randomUUID().toString() + UUID.randomUUID()).replace("-", "");
  }

  static Map<String, String> apns(String user, String token) {
    return Map.of("user", user, "provider", "apns", "token", token);
  }

  static List<JsonNode> active(Api api, String user) {
    return api.items("/v1/devices?user=" + Api.encode(user));
  }

  static List<JsonNode> retired(Api api, String user) {
    return api.items("/v1/devices?state=retired&user=" + Api.encode(user));
  }

  static List<String> tokens(Api api, String user) {
    return column(active(api, user), "token");
  }

  static List<String> column(List<JsonNode> items, String field) {
    return items.stream().map(item -> item.path(field).asText()).toList();
  }

  static Reply upload(Api api, String query, String file) {
    return api.request(
        "POST", "/v1/devices/import" + query, "text/csv", BodyPublishers.ofString(file));
  }

  static String greet(AppClient app, String audience) {
    return app.send("{'to': %s, 'body': 'Hi'}".formatted(audience));
  }

  static String greetUser(AppClient app, String user) {
    return greet(app, "{'users': ['%s']}".formatted(user));
  }

  static void assertRefused(Reply reply, int status, String field) {
    assertThat(reply.expect(status).path("field").asText()).isEqualTo(field);
  }
}
