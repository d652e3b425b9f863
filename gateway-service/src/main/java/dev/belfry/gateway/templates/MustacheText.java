package dev.belfry.gateway.templates;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import com.samskivert.mustache.Template;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Texts;
import dev.belfry.kit.failures.Causes;
import java.io.StringWriter;
import java.util.Set;

/**
 * One compiled Mustache text. Variables are only ever data: they are not parsed again, reach no
 * Java object, and are made safe for their place whichever braces the author wrote. Thread-safe.
 */
final class MustacheText {
  private static final Mustache.Compiler COMPILER =
      Mustache.compiler().escapeHTML(false).withCollector(Variable.COLLECTOR);
  private static final String ONLY_DOTS = "has a tag of dots alone; the current item is {{.}}";

  private final Template template;
  private final String path;
  private final MustacheScan scan;

  /** Throws {@link InvalidInput} about {@code path} if the source is not a usable template. */
  MustacheText(String path, String source, Place place) {
    this.path = path;
    try {
      this.template =
          COMPILER
              .withFormatter(
                  value ->
                      place.tame(
                          value instanceof Variable variable ? variable.text() : value.toString()))
              .compile(source);
    } catch (IndexOutOfBoundsException e) {
      throw new InvalidInput(path, "is not valid Mustache: a tag is empty or malformed");
    } catch (MustacheException e) {
      throw new InvalidInput(
          path, "is not valid Mustache: " + Texts.printable(String.valueOf(e.getMessage()), 200));
    }
    this.scan = MustacheScan.of(path, source, template);
  }

  /** The names that it uses, those inside sections included. */
  Set<String> variables() {
    return scan.variables();
  }

  /** Refuses what a stored version may hold, and so must compile, but a new one may not. */
  void checkNew() {
    if (scan.hasOnlyDots()) {
      throw new InvalidInput(path, ONLY_DOTS);
    }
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
    budget.scan(scan.perPass());
    try {
      template.execute(Variable.root(values, budget, scan), text);
    } catch (MustacheException.Context e) {
      InvalidInput cause = Causes.find(e, InvalidInput.class);
      throw cause != null
          ? cause
          : new InvalidInput(
              "variables." + e.key, "is missing; the template's " + path + " needs it");
    } catch (IndexOutOfBoundsException e) {
      if (!scan.hasOnlyDots()) {
        throw e;
      }
      throw new InvalidInput("template", "cannot be filled: its " + path + " " + ONLY_DOTS);
    }
    return text.toString();
  }
}
