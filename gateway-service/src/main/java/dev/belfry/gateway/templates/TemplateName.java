package dev.belfry.gateway.templates;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Texts;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A template's name, as {@code welcome}, or one version of it, as {@code welcome@3}.
 *
 * @param version absent for the latest
 */
record TemplateName(String name, @Nullable Integer version) {
  private static final int LONGEST = 150;
  private static final Pattern VERSION = Pattern.compile("[1-9][0-9]{0,8}");

  static TemplateName parse(String field, String reference) {
    int at = reference.indexOf('@');
    return at < 0
        ? new TemplateName(name(field, reference), null)
        : new TemplateName(
            name(field, reference.substring(0, at)), version(field, reference.substring(at + 1)));
  }

  static String name(String field, String name) {
    if (name.contains("@")) {
      throw new InvalidInput(field, "must not hold @, which comes before a version");
    }
    return Texts.name(field, name, LONGEST);
  }

  static int version(String field, String text) {
    if (!VERSION.matcher(text).matches()) {
      throw new InvalidInput(field, "must give the version as a whole number from 1");
    }
    return Integer.parseInt(text);
  }

  @Override
  public String toString() {
    return version == null ? name : name + "@" + version;
  }
}
