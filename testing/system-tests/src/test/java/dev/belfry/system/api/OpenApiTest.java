package dev.belfry.system.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.properties.HasAnnotations;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.system.api.Call.Answer;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Reply;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The OpenAPI document, against the product that serves it. */
@SystemTest
class OpenApiTest {
  private static final List<String> METHODS =
      List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE");

  private final Belfry belfry;
  private final OpenApi openApi;

  OpenApiTest(Belfry belfry) {
    this.belfry = belfry;
    this.openApi = new OpenApi(belfry);
  }

  @Test
  void documentsExactlyTheRoutesInEachServicesCode() {
    for (Service service : Service.values()) {
      List<String> coded =
          new ClassFileImporter()
              .importPath(Checkout.root().resolve(service.module() + "/target/classes")).stream()
                  .flatMap(type -> type.getMethods().stream())
                  .flatMap(OpenApiTest::routes)
                  // These are pages for people.
                  .filter(route -> !route.matches("GET /(docs|console)\\b.*"))
                  .toList();
      assertThat(openApi.routes())
          .filteredOn(route -> Service.owning(route.split(" ", 2)[1]) == service)
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(coded);
    }
  }

  @Test
  void everyRouteTakesAndAnswersWhatIsDocumented() {
    assertThat(Tour.STEPS).map(Tour::route).hasSameElementsAs(openApi.routes());
    Tour tour = new Tour(belfry, "api-tour");
    List<String> faults = new ArrayList<>();
    for (JsonNode step : Tour.STEPS) {
      Call call = tour.call(step);
      Answer answer = tour.take(step);
      openApi.faults(call).forEach(fault -> faults.add(call + ": " + fault));
      openApi
          .faults(call.route(), answer)
          .forEach(fault -> faults.add(call.route() + " gave " + answer + ": " + fault));
    }
    assertThat(faults).isEmpty();
  }

  @Test
  void aWrongMissingOrUnlistedFieldWouldBeNoticed() {
    for (String badge : List.of("{'count': 'two'}", "{}", "{'count': 2, 'more': 1}")) {
      Answer planted = new Answer(200, "application/json", Documents.json(badge).toString());
      assertThat(openApi.faults("GET /v1/preferences/{user}/badge", planted))
          .as(badge)
          .isNotEmpty();
    }
  }

  @Test
  void admitsOnlyTheCallersThatItNames() {
    Api user = belfry.app("api-tour").asUser("x");
    List<String> faults = new ArrayList<>();
    for (String route : openApi.routes()) {
      JsonNode security = openApi.operation(route).required("security");
      Call call =
          new Call(
              route.replaceAll("\\{\\w+}", "x"),
              Map.of(),
              "application/json",
              route.startsWith("P") ? "{}" : "");
      Answer stranger = call.send(belfry.anonymous());
      if ((stranger.status() == 401) == security.isEmpty()) {
        faults.add(route + " gave a stranger " + stranger);
      }
      openApi
          .faults(route, stranger)
          .forEach(fault -> faults.add(route + " gave " + stranger + ": " + fault));
      if (!security.isEmpty()) {
        Answer answer = call.send(user);
        if ((answer.status() == 403) == (security.findValue("userToken") != null)) {
          faults.add(route + " gave a user " + answer);
        }
      }
    }
    assertThat(faults).isEmpty();
  }

  @Test
  void isWholeInItself() {
    JsonNode document = openApi.document;
    document.findParents("$ref").forEach(openApi.schemas::resolve);
    assertThat(document.findValuesAsText("operationId")).doesNotHaveDuplicates();
    assertThat(
            Stream.concat(
                document.findValues("schema").stream(),
                document.at("/components/schemas").valueStream()))
        .allSatisfy(schema -> assertThat(Schemas.flaws(schema)).isEmpty());
    assertThat(document.findParents("example"))
        .allSatisfy(
            holder ->
                assertThat(openApi.schemas.faults(holder.path("schema"), holder.path("example")))
                    .isEmpty());
    for (String route : openApi.routes()) {
      JsonNode operation = openApi.operation(route);
      assertThat(operation.path("summary").asText()).as(route).isNotEmpty();
      assertThat(document.path("tags").findValuesAsText("name"))
          .contains(operation.at("/tags/0").asText());
      assertThat(Pattern.compile("\\{(\\w+)}").matcher(route).results().map(slot -> slot.group(1)))
          .as(route)
          .containsExactlyInAnyOrderElementsOf(openApi.parameters(route, "path"));
    }
  }

  @Test
  void itsPageLoadsAllThatItNeedsFromBelfry() {
    Reply page = belfry.anonymous().get("/docs");
    page.expect(200);
    assertThat(page.header("Content-Security-Policy")).contains("default-src 'self'");
    assertThat(Pattern.compile("(?:src|href)=\"(?!data:)([^\"]+)\"").matcher(page.text()).results())
        .hasSizeGreaterThanOrEqualTo(3)
        .allSatisfy(
            link ->
                belfry
                    .anonymous()
                    .get(URI.create("/docs").resolve(link.group(1)).toString())
                    .expect(200));
    belfry.anonymous().get("/docs/assets/..%2F..%2Fapplication.properties").expect(404);
  }

  private static Stream<String> routes(JavaMethod method) {
    String path =
        (path(method.getOwner()) + "/" + path(method))
            .replace("//", "/")
            .replaceAll("/$", "")
            .replaceAll("\\{(\\w+):[^}]*}", "{$1}");
    return METHODS.stream()
        .filter(verb -> method.isAnnotatedWith("jakarta.ws.rs." + verb))
        .map(verb -> verb + " " + path);
  }

  private static String path(HasAnnotations<?> element) {
    return element
        .tryGetAnnotationOfType("jakarta.ws.rs.Path")
        .flatMap(path -> path.get("value"))
        .map(Object::toString)
        .orElse("");
  }
}
