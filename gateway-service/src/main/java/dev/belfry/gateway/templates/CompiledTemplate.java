package dev.belfry.gateway.templates;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Channel;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.pipeline.Variant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A template that is ready to fill, with each variant completed from the less specific ones. */
final class CompiledTemplate {
  private record Form(
      @Nullable Channel channel,
      @Nullable String locale,
      @Nullable MustacheText title,
      @Nullable MustacheText subtitle,
      @Nullable MustacheText body,
      @Nullable MustacheText html) {

    /**
     * HTML goes with the body beside it: another's would say something else, or in another tongue.
     */
    Form completedFrom(Form wider) {
      return new Form(
          channel,
          locale,
          title != null ? title : wider.title,
          subtitle != null ? subtitle : wider.subtitle,
          body != null ? body : wider.body,
          html != null || body != null ? html : wider.html);
    }

    boolean covers(Form narrower) {
      return (channel == null || channel == narrower.channel)
          && (locale == null
              || (narrower.locale != null && (narrower.locale + "-").startsWith(locale + "-")));
    }
  }

  /** The language matters more than the channel. */
  private static final Comparator<Form> NARROWEST_FIRST =
      Comparator.<Form>comparingInt(form -> -requireNonNullElse(form.locale, "").length())
          .thenComparing(form -> form.channel == null);

  private final List<Form> forms = new ArrayList<>();
  private final List<MustacheText> texts = new ArrayList<>();

  /** Throws {@link InvalidInput} that names the text which is not valid Mustache. */
  CompiledTemplate(TemplateContent content) {
    List<Form> written = new ArrayList<>(List.of(compile("", content.fallback())));
    for (Variant variant : content.variants()) {
      written.add(compile("variants[" + (written.size() - 1) + "].", variant));
    }
    List<Form> byWidth = written.stream().sorted(NARROWEST_FIRST).toList();
    for (Form form : written) {
      forms.add(
          byWidth.stream().filter(wider -> wider.covers(form)).reduce(form, Form::completedFrom));
    }
  }

  /** Compiles a template that is being saved or tried, which is held to more than a stored one. */
  static CompiledTemplate ofNew(TemplateContent content) {
    CompiledTemplate template = new CompiledTemplate(content);
    template.texts.forEach(MustacheText::checkNew);
    return template;
  }

  Set<String> variables() {
    Set<String> variables = new TreeSet<>();
    texts.forEach(mustache -> variables.addAll(mustache.variables()));
    return variables;
  }

  /**
   * Fills the variants that the channels can use, the default first. A title, subtitle or body of
   * the request's own stands in every one of them.
   */
  Filled fill(String reference, Notification request, Collection<Channel> channels) {
    ObjectNode values = requireNonNullElse(request.variables(), Json.object());
    Budget budget = new Budget();
    boolean withHtml = channels.contains(Channel.EMAIL) && request.body() == null;
    List<Variant> variants = new ArrayList<>();
    for (Form form : forms) {
      if (form.channel == null || channels.contains(form.channel)) {
        boolean forMail = withHtml && (form.channel == null || form.channel == Channel.EMAIL);
        variants.add(
            new Variant(
                form.channel,
                form.locale,
                text(request.title(), form.title, values, budget),
                text(request.subtitle(), form.subtitle, values, budget),
                text(request.body(), form.body, values, budget),
                forMail ? text(null, form.html, values, budget) : null));
      }
    }
    return new Filled(reference, variants, budget.characters());
  }

  private static @Nullable String text(
      @Nullable String own, @Nullable MustacheText mustache, ObjectNode values, Budget budget) {
    if (own != null) {
      budget.write(own.length());
      return own;
    }
    String filled = mustache == null ? "" : mustache.fill(values, budget);
    return filled.isEmpty() ? null : filled;
  }

  private Form compile(String prefix, Variant variant) {
    return new Form(
        variant.channel(),
        variant.locale(),
        mustache(prefix + "title", variant.title(), Place.LINE),
        mustache(prefix + "subtitle", variant.subtitle(), Place.LINE),
        mustache(prefix + "body", variant.body(), Place.TEXT),
        mustache(prefix + "html", variant.html(), Place.HTML));
  }

  private @Nullable MustacheText mustache(String path, @Nullable String source, Place place) {
    if (source == null) {
      return null;
    }
    MustacheText mustache = new MustacheText(path, source, place);
    texts.add(mustache);
    return mustache;
  }
}
