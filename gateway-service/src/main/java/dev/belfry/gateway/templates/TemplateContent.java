package dev.belfry.gateway.templates;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Channel;
import dev.belfry.contract.Fields;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Values;
import dev.belfry.pipeline.Variant;
import java.util.HashSet;
import java.util.IllformedLocaleException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A template as its author wrote it. The texts at the top are the default; a variant takes from
 * less specific ones whatever it leaves out.
 */
record TemplateContent(
    @Nullable String title,
    @Nullable String subtitle,
    @Nullable String body,
    @Nullable String html,
    List<Variant> variants) {
  static final int MAX_BYTES = 256 << 10;

  private static final int MOST_VARIANTS = 200;

  /** The last four come with a template that was fetched, which may be stored again as it is. */
  private static final Set<String> FIELDS =
      Set.of(
          "title",
          "subtitle",
          "body",
          "html",
          "variants",
          "name",
          "version",
          "createdAt",
          "variables");

  private static final Set<String> VARIANT_FIELDS =
      Set.of("channel", "locale", "title", "subtitle", "body", "html");

  static TemplateContent read(String path, JsonNode value) {
    Fields fields = Fields.of(value, path, FIELDS);
    if (!fields.has("title") && !fields.has("body")) {
      throw new InvalidInput(
          fields.path("body"), "is required, or a title: it is the default text");
    }
    List<Variant> variants =
        requireNonNullElse(
            fields.optional("variants", Values.list(0, MOST_VARIANTS, TemplateContent::variant)),
            List.of());
    Set<String> seen = new HashSet<>();
    for (Variant variant : variants) {
      if (!seen.add(variant.channel() + "/" + variant.locale())) {
        throw new InvalidInput(
            fields.path("variants[" + seen.size() + "]"),
            "has the channel and locale of an earlier variant");
      }
    }
    return new TemplateContent(
        fields.optional("title", Values::text),
        fields.optional("subtitle", Values::text),
        fields.optional("body", Values::text),
        fields.optional("html", Values::text),
        variants);
  }

  static TemplateContent stored(String json) {
    return Json.read(json.getBytes(UTF_8), TemplateContent.class);
  }

  /** A language tag in its usual spelling: {@code pt_br} is {@code pt-BR}. */
  static String locale(String path, JsonNode value) {
    try {
      String written = Values.name(path, value, 35).strip().replace('_', '-');
      Locale locale = new Locale.Builder().setLanguageTag(written).build();
      if (locale.getLanguage().length() == 2 || locale.getLanguage().length() == 3) {
        return locale.toLanguageTag();
      }
    } catch (IllformedLocaleException e) {
      throw notALocale(path);
    }
    throw notALocale(path);
  }

  Variant fallback() {
    return new Variant(null, null, title, subtitle, body, html);
  }

  private static InvalidInput notALocale(String path) {
    return new InvalidInput(path, "must be a language tag, such as de or pt-BR");
  }

  private static Variant variant(String path, JsonNode value) {
    Fields fields = Fields.of(value, path, VARIANT_FIELDS);
    Variant variant =
        new Variant(
            fields.optional("channel", Values.oneOf(Channel.class)),
            fields.optional("locale", TemplateContent::locale),
            fields.optional("title", Values::text),
            fields.optional("subtitle", Values::text),
            fields.optional("body", Values::text),
            fields.optional("html", Values::text));
    if (variant.channel() == null && variant.locale() == null) {
      throw new InvalidInput(path, "needs a channel, a locale or both");
    }
    if (Stream.of("title", "subtitle", "body", "html").noneMatch(fields::has)) {
      throw new InvalidInput(path, "needs a title, subtitle, body or html");
    }
    if (variant.html() != null && variant.channel() != null && variant.channel() != Channel.EMAIL) {
      throw new InvalidInput(fields.path("html"), "is only for the channel email");
    }
    return variant;
  }
}
