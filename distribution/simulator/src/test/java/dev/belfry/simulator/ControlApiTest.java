package dev.belfry.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlApiTest extends SimulatorTestBase {
  @Test
  void scriptsFaultsAndListsWhatWasReceived() throws Exception {
    String token = json(control("/tokens", "{'provider':'expo'}")).path("token").asText();
    String rule =
        json(control(
                "/rules",
                "{'provider':'expo','token':'"
                    + token
                    + "','times':2,'faults':[{'status':429,'headers':{'Retry-After':3}}]}"))
            .path("id")
            .asText();

    assertThat(push(token).headers().firstValue("retry-after")).contains("3");
    assertThat(List.of(push(token).statusCode(), push(token).statusCode()))
        .containsExactly(429, 200);

    JsonNode first = get("/received?limit=2&token=" + URLEncoder.encode(token, UTF_8));
    assertThat(first.findValuesAsText("status")).containsExactly("429", "429");
    JsonNode rest = get("/received?since=" + first.path("next"));
    assertThat(rest.findValuesAsText("accepted")).containsExactly("true");
    assertThat(rest.at("/items/0/body/title").asText()).isEqualTo("Hi");
    assertThat(get("/rules/" + rule).path("hits").asInt()).isEqualTo(2);
    assertThat(get("/counts?provider=expo").path("requests").asInt()).isEqualTo(3);
  }

  @Test
  void aRuleLastsUntilItIsDeletedOrReset() throws Exception {
    String outage = "{'provider':'expo','faults':[{'status':503}]}";
    String token = simulator.expo().newToken();
    String rule = json(control("/rules", outage)).path("id").asText();
    assertThat(List.of(push(token).statusCode(), push(token).statusCode()))
        .containsExactly(503, 503);
    send(HttpRequest.newBuilder(URI.create(simulator.controlUrl() + "/rules/" + rule)).DELETE());
    assertThat(push(token).statusCode()).isEqualTo(200);

    control("/rules", outage);
    control("/reset", "");

    assertThat(get("/received").path("items")).isEmpty();
    assertThat(push(token).statusCode()).isEqualTo(200);
  }

  @Test
  void revokesAndRestoresACredential() throws Exception {
    String bearer =
        "Bearer "
            + json(control("/apps", "{'app':'demo','revoke':'expo'}"))
                .at("/expo/access-token")
                .asText();
    HttpRequest.Builder request =
        message(simulator.expo().newToken()).header("authorization", bearer);

    assertThat(send(request).statusCode()).isEqualTo(401);
    control("/apps", "{'app':'demo','restore':'expo'}");
    assertThat(send(request).statusCode()).isEqualTo(200);
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      /rules        | {'provider':'apns',                                       | JSON object
      /rules        | {'provider':'pigeon','faults':[{}]}                       | provider 'pigeon'
      /rules        | {'provider':'apns','tokens':'a','faults':[{}]}            | field 'tokens'
      /rules        | {'provider':'apns','faults':[]}                           | faults
      /rules        | {'provider':'apns','faults':[{'status':42}]}              | status
      /rules        | {'provider':'apns','faults':[{'kind':'hang','status':503}]} | kind status
      /rules        | {'provider':'apns','faults':[{'status':410,'timestamp':'today'}]} | timestamp
      /rules        | {'provider':'apns','rate':2,'faults':[{}]}                | rate
      /apps         | {'app':'../up'}                                           | name
      /stream-limit | {'provider':'fcm','streams':0}                            | limit
      """)
  void namesWhatIsWrong(String path, String body, String named) throws Exception {
    HttpResponse<String> response = control(path, body);

    assertThat(response.statusCode()).isEqualTo(400);
    assertThat(json(response).path("detail").asText()).contains(named);
  }

  @Test
  void refusesAPostThatAnyWebPageCouldSend() throws Exception {
    assertThat(send(form(simulator.controlUrl() + "/reset", "")).statusCode()).isEqualTo(415);
  }

  @Test
  void takesEveryRuleInTheManual() throws Exception {
    List<String> rules =
        Pattern.compile("(?s)```json\n(.*?)```")
            .matcher(read("../../docs/simulator.md"))
            .results()
            .map(block -> block.group(1))
            .toList();

    assertThat(rules).isNotEmpty();
    for (String rule : rules) {
      assertThat(control("/rules", rule).statusCode()).as(rule).isEqualTo(201);
    }
  }

  private HttpResponse<String> control(String path, String body) throws Exception {
    return send(post(simulator.controlUrl() + path, quoted(body)));
  }

  private JsonNode get(String path) throws Exception {
    return json(send(HttpRequest.newBuilder(URI.create(simulator.controlUrl() + path))));
  }

  private HttpResponse<String> push(String token) throws Exception {
    return send(message(token));
  }

  private static HttpRequest.Builder message(String token) {
    return post(
        simulator.url(Port.EXPO) + "/--/api/v2/push/send",
        quoted("{'to':'" + token + "','title':'Hi'}"));
  }
}
