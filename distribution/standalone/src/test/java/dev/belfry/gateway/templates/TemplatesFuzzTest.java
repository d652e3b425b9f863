package dev.belfry.gateway.templates;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.fuzz.Extremes;
import dev.belfry.fuzz.Fuzz;
import dev.belfry.fuzz.Mutator;
import dev.belfry.pipeline.Variant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TemplatesFuzzTest {
  private static final List<String> NAMES =
      List.of("l", "l", "o", "o.s", "s", "n", ".", "..", "s.", "this", "-index", "-first", "none");
  private static final List<String> PIECES =
      List.of(
          "x",
          " ",
          "\n",
          "\r\n",
          "😀",
          "{",
          "}",
          "{{",
          "}}",
          "{{!}}",
          "{{! a }}\n",
          "{{s}}",
          "{{{s}}}",
          "{{=| |=}}|!||={{ }}=|",
          "{{=😀 😁=}}",
          "{{>a}}");
  private static final Notification REQUEST =
      Notification.builder()
          .variables(
              (ObjectNode)
                  Json.parse(
                      """
                      {"l": [%s 1], "o": {"s": "<a>", "l": [{}, "b"]}, "s": "a\\r\\nb", "n": 1.50}"""
                          .formatted("0,".repeat(300))
                          .getBytes(UTF_8)))
          .build();

  @Test
  void anyDocumentIsFilledOrRefused() {
    Fuzz.run(
        500,
        Mutator.ofJson(
            """
            {'title': '{{s}}', 'body': '{{#l}}{{.}}{{/l}}', 'html': '<p>{{o.s}}</p>', 'variants': [
              {'locale': 'pt_br', 'body': 'Oi'}, {'channel': 'email', 'subtitle': '{{n}}'}]}"""),
        InvalidInput.class,
        template -> checkFilled(Json.parse(template)));
  }

  @Test
  void anyTextIsFilledOrRefused() {
    Fuzz.run(
        1000,
        TemplatesFuzzTest::text,
        InvalidInput.class,
        text -> {
          String source = new String(text, UTF_8);
          checkFilled(Json.object().put("title", source).put("html", source));
        });
  }

  private static void checkFilled(JsonNode template) {
    Filled filled = Templates.fill(template, REQUEST);
    assertThat(filled.characters()).isLessThanOrEqualTo(Budget.MOST_CHARACTERS);
    for (Variant variant : filled.variants()) {
      String all = variant.title() + variant.subtitle() + variant.body() + variant.html();
      assertThat(UTF_8.newEncoder().canEncode(all)).as("is whole Unicode").isTrue();
    }
  }

  private static byte[] text(Random random) {
    byte[] text = tags(new Extremes(random), 0).getBytes(UTF_8);
    return random.nextInt(4) == 0 ? new Mutator(random).bytes(text) : text;
  }

  private static String tags(Extremes choices, int depth) {
    StringBuilder text = new StringBuilder();
    for (int left = 1 + choices.random().nextInt(3); left > 0; left--) {
      String name = choices.oneOf(NAMES);
      text.append(
          switch (choices.random().nextInt(depth < 4 ? 6 : 3)) {
            case 0 -> "{{" + name + "}}";
            case 1 -> choices.oneOf(PIECES);
            case 2 -> choices.oneOf(PIECES).repeat(Math.min(choices.size(), 5000));
            case 3 -> "{{^" + name + "}}" + tags(choices, depth + 1) + "{{/" + name + "}}";
            default -> "{{#" + name + "}}" + tags(choices, depth + 1) + "{{/" + name + "}}";
          });
    }
    return text.toString();
  }
}
