package dev.belfry.system.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.system.api.Call.Answer;
import dev.belfry.testbed.Belfry;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The OpenAPI document that the product serves. A route is a method, a space and a path. */
final class OpenApi {
  final JsonNode document;
  final Schemas schemas;

  OpenApi(Belfry belfry) {
    document = belfry.anonymous().get("/docs/openapi.json").expect(200);
    schemas = new Schemas(document);
  }

  List<String> routes() {
    List<String> routes = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : document.path("paths").properties()) {
      for (Map.Entry<String, JsonNode> method : path.getValue().properties()) {
        if (method.getValue().has("responses")) {
          routes.add(method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey());
        }
      }
    }
    return routes;
  }

  JsonNode operation(String route) {
    return pathItem(route).path(route.split(" ", 2)[0].toLowerCase(Locale.ROOT));
  }

  /** The names of a route's parameters in the path or the query. */
  List<String> parameters(String route, String place) {
    return Stream.of(pathItem(route), operation(route))
        .flatMap(holder -> holder.path("parameters").valueStream())
        .map(schemas::resolve)
        .filter(parameter -> parameter.path("in").asText().equals(place))
        .map(parameter -> parameter.path("name").asText())
        .toList();
  }

  /** Where the document would not allow a request. */
  List<String> faults(Call call) {
    List<String> faults = new ArrayList<>(call.parameters().keySet());
    faults.removeAll(parameters(call.route(), "path"));
    faults.removeAll(parameters(call.route(), "query"));
    faults.replaceAll(name -> "the parameter " + name + " is not documented");
    if (!call.body().isEmpty()) {
      JsonNode value =
          call.hasJson() ? Json.parse(call.body().getBytes(UTF_8)) : Json.mapper().missingNode();
      faults.addAll(faults(operation(call.route()).path("requestBody"), call.type(), value));
    }
    return faults;
  }

  /** Where the document does not describe an answer. Its default stands for refusals only. */
  List<String> faults(String route, Answer answer) {
    JsonNode responses = operation(route).path("responses");
    String status = Integer.toString(answer.status());
    JsonNode response =
        responses.get(responses.has(status) || answer.status() < 400 ? status : "default");
    if (response == null) {
      return List.of("the status is not documented");
    }
    return answer.body().isEmpty() && !schemas.resolve(response).has("content")
        ? List.of()
        : faults(response, answer.type(), answer.json());
  }

  private List<String> faults(JsonNode message, String type, JsonNode value) {
    JsonNode content = schemas.resolve(message).path("content").get(type);
    if (content == null) {
      return List.of("the content type '" + type + "' is not documented");
    }
    return value.isMissingNode() ? List.of() : schemas.faults(content.required("schema"), value);
  }

  private JsonNode pathItem(String route) {
    return document.path("paths").path(route.split(" ", 2)[1]);
  }
}
