package dev.belfry.gateway.templates;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.samskivert.mustache.Escapers;
import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import com.samskivert.mustache.Template;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Texts;
import dev.belfry.kit.Causes;
import java.io.StringWriter;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * One compiled Mustache text. Variables are only ever data: they are not parsed again, reach no
 * Java object, and are made safe for their place whichever braces the author wrote. Thread-safe.
 */
final class Blank {
  private static final int MOST_SECTIONS = 100;

  /** Where the text goes, which decides what a variable may not do there. */
  enum Place {
    /** A title can become a mail's subject, so a variable starts no new line in it. */
    LINE,
    TEXT,
    HTML;

    private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");

    String tame(String value) {
      return switch (this) {
        case LINE -> BREAKS.matcher(value).replaceAll(" ");
        case TEXT -> value;
        case HTML -> Escapers.HTML.escape(value);
      };
    }
  }

  private final Template template;
  private final String path;
  private final Set<String> variables = new LinkedHashSet<>();

  /** Throws {@link InvalidInput} about {@code path} if the source is not a usable template. */
  Blank(String path, String source, Place place) {
    this.path = path;
    try {
      this.template =
          Mustache.compiler()
              .escapeHTML(false)
              .withCollector(Variable.COLLECTOR)
              .withFormatter(
                  value ->
                      place.tame(
                          value instanceof Variable variable ? variable.text() : value.toString()))
              .compile(source);
    } catch (MustacheException | IndexOutOfBoundsException e) {
      throw new InvalidInput(
          path, "is not valid Mustache: " + Texts.printable(String.valueOf(e.getMessage()), 200));
    }
    template.visit(new Survey());
  }

  /** The names that it uses, those inside sections included. */
  Set<String> variables() {
    return variables;
  }

  String fill(ObjectNode values, Budget budget) {
    StringWriter text =
        new StringWriter() {
          @Override
          public void write(String more) {
            budget.write(more.length());
            super.write(more);
          }

          @Override
          public StringWriter append(CharSequence more) {
            write(more.toString());
            return this;
          }
        };
    try {
      template.execute(new Variable("variables", values, budget), text);
    } catch (MustacheException.Context e) {
      InvalidInput cause = Causes.find(e, InvalidInput.class);
      throw cause != null
          ? cause
          : new InvalidInput(
              "variables." + e.key, "is missing; the template's " + path + " needs it");
    }
    return text.toString();
  }

  private final class Survey implements Mustache.Visitor {
    private int sections;

    @Override
    public void visitText(String text) {}

    @Override
    public void visitVariable(String name) {
      if (name.isBlank()) {
        throw new InvalidInput(path, "has a tag with no name");
      }
      if (!name.equals(".") && !name.equals("this") && !name.startsWith("-")) {
        variables.add(name);
      }
    }

    @Override
    public boolean visitInclude(String name) {
      throw new InvalidInput(path, "cannot include other templates");
    }

    @Override
    public boolean visitParent(String name) {
      return visitInclude(name);
    }

    @Override
    public boolean visitBlock(String name) {
      return visitInclude(name);
    }

    @Override
    public boolean visitSection(String name) {
      if (++sections > MOST_SECTIONS) {
        throw new InvalidInput(path, "must have at most " + MOST_SECTIONS + " sections");
      }
      visitVariable(name);
      return true;
    }

    @Override
    public boolean visitInvertedSection(String name) {
      return visitSection(name);
    }
  }
}
