package dev.belfry.gateway.templates;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Channel;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.pipeline.Variant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every kind of work in filling a template counts, whether or not it leaves any output. */
class BudgetTest {
  private static final String LONG = "k".repeat(10_000);

  static Stream<Arguments> costly() {
    return Stream.of(
        arguments("comments", inList("{{!}}".repeat(50_000))),
        arguments("spaced comments", inList("{{ !}}".repeat(1000))),
        arguments(
            "comments in other delimiters", inList("{{=| |=}}" + "|!|".repeat(1000) + "|={{ }}=|")),
        arguments("changes of delimiters", inList("{{=| |=}}|={{ }}=|".repeat(1000))),
        arguments("built-in sections", inList("{{#-first}}{{/-first}}".repeat(99))),
        arguments("long names", inList("{{#N}}{{/N}}".replace("N", LONG))),
        arguments("many dots", inList("{{#N}}{{/N}}".replace("N", "a.".repeat(20)))),
        arguments(
            "contexts that are numbers",
            "{{#-index}}".repeat(98) + inList("{{#a}}{{/a}}") + "{{/-index}}".repeat(98)),
        arguments("values that shrink", inList("{{breaks}}")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("costly")
  void workWithoutOutputIsCutShort(String kind, String title) {
    assertThatThrownBy(() -> fill(title, List.of(), 10_000))
        .as(kind)
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining("too often");
  }

  @Test
  void eachVariantPaysForTheTextThatItInherits() {
    List<Variant> variants =
        IntStream.range(100, 300)
            .mapToObj(region -> new Variant(null, "es-" + region, null, null, "Hola", null))
            .toList();

    assertThatThrownBy(() -> fill("{{!}}".repeat(40_000), variants, 1))
        .hasMessageContaining("too often");
  }

  @Test
  void aLongNameAboveALongListIsPaidForOnce() {
    Notification request =
        Notification.builder().variables(Json.object().set(LONG, zeros(99_000))).build();

    assertThat(fill("x{{#N}}{{/N}}".replace("N", LONG), List.of(), request)).isEqualTo("x");
  }

  @Test
  void anOrdinaryTemplateStillTakesALongList() {
    String row = "{{! one of twenty notes }}".repeat(20) + "{{^-first}},{{/-first}}{{order.id}}";

    assertThat(fill(inList(row), List.of(), 10_000)).isEqualTo("7" + ",7".repeat(9999));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{{..}}", "{{#...}}{{/...}}", "{{^..}}{{/..}}", "{{{..}}}"})
  void aTagOfDotsIsRefusedWhenSavedAndAStoredOneWhenFilled(String title) {
    assertThatThrownBy(
            () -> CompiledTemplate.ofNew(new TemplateContent(title, null, null, null, List.of())))
        .isInstanceOfSatisfying(InvalidInput.class, e -> assertThat(e.field()).isEqualTo("title"));
    assertThatThrownBy(() -> fill(title, List.of(), 1))
        .isInstanceOfSatisfying(
            InvalidInput.class, e -> assertThat(e.field()).isEqualTo("template"));
  }

  private static String inList(String inside) {
    return "{{#l}}" + inside + "{{/l}}";
  }

  private static JsonNode zeros(int count) {
    return Json.parse(("[" + "0,".repeat(count - 1) + "0]").getBytes(UTF_8));
  }

  private static String fill(String title, List<Variant> variants, int items) {
    ObjectNode variables = Json.object().put("breaks", "\n".repeat(100_000));
    variables.set("l", zeros(items));
    variables.putObject("order").put("id", 7);
    return fill(title, variants, Notification.builder().variables(variables).build());
  }

  private static String fill(String title, List<Variant> variants, Notification request) {
    return new CompiledTemplate(new TemplateContent(title, null, null, null, variants))
        .fill("t@1", request, List.of(Channel.PUSH))
        .fallback()
        .title();
  }
}
