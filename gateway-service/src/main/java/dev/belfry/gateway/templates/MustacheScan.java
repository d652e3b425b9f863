package dev.belfry.gateway.templates;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import dev.belfry.contract.InvalidInput;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * What one text holds. It refuses the tags that Belfry does not allow, and finds the work that the
 * library does without asking a {@link Variable}, which the {@link Budget} would otherwise miss.
 */
final class MustacheScan implements Mustache.Visitor {
  private static final int MOST_SECTIONS = 100;

  /** What a section costs that the library answers itself, in comments. */
  private static final int BUILT_IN_SECTION = 16;

  private final String path;
  private final Set<String> variables = new LinkedHashSet<>();
  private int sections;
  private int unseen;
  private int perLookUp;
  private boolean onlyDots;

  private MustacheScan(String path) {
    this.path = path;
  }

  /** Throws {@link InvalidInput} about {@code path} if the text is not a usable template. */
  static MustacheScan of(String path, String source, Template template) {
    MustacheScan scan = new MustacheScan(path);
    template.visit(scan);
    scan.unseen += mostComments(source);
    return scan;
  }

  /** The names that it uses, those inside sections included. */
  Set<String> variables() {
    return variables;
  }

  /** The most unseen work in one pass through the text, or through any section of it. */
  int perPass() {
    return unseen;
  }

  /** The most unseen work in one look-up. */
  int perLookUp() {
    return perLookUp;
  }

  /** Whether a tag such as {@code {{..}}} has a path with no name in it. */
  boolean hasOnlyDots() {
    return onlyDots;
  }

  @Override
  public void visitText(String text) {
    // What is left of a line that held only a tag.
    if (text.isEmpty()) {
      unseen += 4;
    }
  }

  @Override
  public void visitVariable(String name) {
    if (name.isBlank()) {
      throw new InvalidInput(path, "has a tag with no name");
    }
    if (!isBuiltIn(name)) {
      variables.add(name);
      onlyDots |= name.chars().allMatch(each -> each == '.');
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
    if (isBuiltIn(name)) {
      unseen += BUILT_IN_SECTION;
    }
    // Such a section can put a plain number among the contexts that each look-up goes through.
    if (name.startsWith("-index") || name.startsWith("this") || name.equals(".")) {
      perLookUp += BUILT_IN_SECTION;
    }
    return true;
  }

  @Override
  public boolean visitInvertedSection(String name) {
    return visitSection(name);
  }

  private static boolean isBuiltIn(String name) {
    return name.equals(".") || name.equals("this") || name.startsWith("-");
  }

  /** No visitor is shown a comment or a change of delimiters, after which any sign may open one. */
  private static int mostComments(String source) {
    boolean ownDelimiters = source.contains("{{=");
    int comments = 0;
    char before = ' ';
    for (int at = 0; at < source.length(); at++) {
      char each = source.charAt(at);
      if (ownDelimiters ? each == '!' || each == '=' : each == '!' && before == '{') {
        comments++;
      }
      before = each > ' ' ? each : before;
    }
    return comments;
  }
}
