package dev.belfry.gateway.templates;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Channel;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.pipeline.Variant;
import dev.belfry.pipeline.templates.Variants;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompiledTemplateTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {{a}} {{{a}}} {{&a}}                | {"a": "<&>"}                       | <&> <&> <&>
      {{a}}                               | {"a": "{{b}}", "b": "x"}           | {{b}}
      {{a.b}} {{n}} {{f}}                 | {"a": {"b": 1}, "n": 1.50, "f": false} | 1 1.50 false
      {{#l}}{{^-first}}, {{/-first}}{{.}}{{/l}} | {"l": ["x", "y"]}            | x, y
      {{#l}}{{n}}{{u}}{{/l}}              | {"l": [{"n": 1}, {"n": 2}], "u": "m"} | 1m2m
      a{{#x}}b{{/x}}{{^x}}c{{/x}}         | {}                                 | ac
      a{{#x}}b{{/x}}{{^x}}c{{/x}}         | {"x": ""}                          | ac
      a{{#x}}b{{/x}}{{^x}}c{{/x}}         | {"x": null}                        | ac
      a{{#x}}{{x}}{{/x}}                  | {"x": 0}                           | a0
      a{{x}}                              | {"x": ""}                          | a
      """)
  void fills(String body, String variables, String expected) {
    assertThat(fill(withBody(body), variables).fallback().body()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {{name}}             | {}                  | variables.name
      {{name}}             | {"name": null}      | variables.name
      {{a.b}}              | {"a": {}}           | variables.a.b
      {{a.b}}              | {"a": null}         | variables.a.b
      {{a}}                | {"a": [1]}          | variables.a
      {{a.class}}          | {"a": "x"}          | variables.a.class
      {{a.bytes}}          | {"a": "x"}          | variables.a.bytes
      {{#l}}{{.}}{{/l}}    | {"l": [1, null]}    | variables.l[1]
      """)
  void aVariableThatCannotBePrintedIsNamed(String body, String variables, String field) {
    assertThatThrownBy(() -> fill(withBody(body), variables))
        .isInstanceOfSatisfying(InvalidInput.class, e -> assertThat(e.field()).isEqualTo(field));
  }

  @Test
  void aVariableCanStartNoHeaderAndNoMarkup() {
    Variant filled =
        fill(
                new TemplateContent(
                    "Re: {{x}}", null, null, "<a title={{x}}>{{{x}}}</a>", List.of()),
                "{\"x\": \"Tom & Jerry's <3\\r\\nBcc: a=b\"}")
            .fallback();

    String escaped = "Tom &amp; Jerry&#39;s &lt;3\r\nBcc: a&#x3D;b";
    assertThat(filled.title()).isEqualTo("Re: Tom & Jerry's <3 Bcc: a=b");
    assertThat(filled.html()).isEqualTo("<a title=" + escaped + ">" + escaped + "</a>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "x"})
  void nestedSectionsAreCutShortWithOrWithoutOutput(String inner) {
    String nested = "{{#l}}".repeat(30) + inner + "{{/l}}".repeat(30);

    assertThatThrownBy(() -> fill(withBody(nested), "{\"l\": [1, 2, 3, 4, 5]}"))
        .hasMessageContaining("too often");
  }

  @Test
  void outputAndDepthAreBounded() {
    assertThatThrownBy(
            () ->
                fill(withBody("{{x}}".repeat(300)), "{\"x\": \"%s\"}".formatted("x".repeat(1000))))
        .hasMessageContaining("longer than");
    assertThatThrownBy(
            () -> new CompiledTemplate(withBody("{{#a}}".repeat(20_000) + "{{/a}}".repeat(20_000))))
        .hasMessageContaining("at most 100 sections");
  }

  @ParameterizedTest
  @CsvSource({
    "PUSH,  ,      title,    body,    ",
    "EMAIL, fr,    subject,  body,    html",
    "EMAIL, pt-PT, pt title, pt body, ",
    "PUSH,  pt-BR, pt title, br body, ",
    "EMAIL, pt-BR, pt title, br body, br html"
  })
  void aVariantIsCompletedFromWiderOnesButNeverWithAnotherBodysHtml(
      Channel channel, String locale, String title, String body, String html) {
    TemplateContent content =
        new TemplateContent(
            "title",
            null,
            "body",
            "html",
            List.of(
                new Variant(Channel.EMAIL, "pt-BR", null, null, null, "br html"),
                new Variant(null, "pt-BR", null, null, "br body", null),
                new Variant(null, "pt", "pt title", null, "pt body", null),
                new Variant(Channel.EMAIL, null, "subject", null, null, null)));

    Filled filled =
        new CompiledTemplate(content).fill("t@1", Notification.builder().build(), List.of(channel));

    assertThat(Variants.pick(filled.variants(), channel, locale))
        .extracting(Variant::title, Variant::body, Variant::html)
        .containsExactly(title, body, html);
  }

  @Test
  void aPushNeedsNoneOfTheMailsVariablesAndItsOwnTitleStands() {
    TemplateContent content =
        new TemplateContent(
            "{{a}}",
            null,
            "body",
            "{{b}}",
            List.of(new Variant(Channel.EMAIL, null, null, null, "{{c}}", null)));

    Filled filled =
        new CompiledTemplate(content)
            .fill("t@1", Notification.builder().title("Own").build(), List.of(Channel.PUSH));

    assertThat(filled.variants())
        .containsExactly(new Variant(null, null, "Own", null, "body", null));
  }

  @Property(tries = 5000, seed = "7")
  void anyTextIsFilledOrRefusedAndNeverCrashes(@ForAll("tagSoup") String source) {
    Throwable failure =
        catchThrowable(() -> fill(withBody(source), "{\"a\": [{\"b\": null}, 1], \"b\": \"x\"}"));

    assertThat(failure).matches(thrown -> thrown == null || thrown instanceof InvalidInput);
  }

  @Provide
  Arbitrary<String> tagSoup() {
    return Arbitraries.of(
            "{{", "{{", "}}", "}}", "{", "}", "#", "/", "^", "=", "&", "!", ">", "<", "$", ".", "a",
            "b", " ", "\n", "-first", "{{#a}}", "{{/a}}")
        .list()
        .ofMaxSize(12)
        .map(parts -> String.join("", parts));
  }

  private static TemplateContent withBody(String body) {
    return new TemplateContent(null, null, body, null, List.of());
  }

  private static Filled fill(TemplateContent content, String variables) {
    Notification request =
        Notification.builder()
            .variables((ObjectNode) Json.parse(variables.getBytes(UTF_8)))
            .build();
    return new CompiledTemplate(content).fill("t@1", request, List.of(Channel.values()));
  }
}
