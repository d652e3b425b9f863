package dev.belfry.token.registration;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Texts;
import java.util.IllformedLocaleException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads a locale as phones spell it. */
public final class Locales {
  private static final int LONGEST = 100;

  /**
   * The tails of {@code en_US.UTF-8}, Apple's {@code en_US@rg=gbzzzz}, Java's {@code zh_CN_#Hans}.
   */
  private static final Pattern TAIL = Pattern.compile("([.@]|_*#).*");

  private static final Pattern LANGUAGE_FIRST = Pattern.compile("[A-Za-z]{2,3}(-.+)?");

  private Locales() {}

  /** The BCP 47 tag, such as {@code pt-BR} for {@code pt_br}. */
  public static String tag(String path, String written) {
    String name = Texts.name(path, written.strip(), LONGEST);
    String tag = TAIL.matcher(name).replaceFirst("").replace('_', '-');
    if (!LANGUAGE_FIRST.matcher(tag).matches()) {
      throw refusal(path);
    }
    try {
      return new Locale.Builder().setLanguageTag(tag).clearExtensions().build().toLanguageTag();
    } catch (IllformedLocaleException e) {
      throw refusal(path);
    }
  }

  private static InvalidInput refusal(String path) {
    return new InvalidInput(path, "must be a language tag, such as de or pt-BR");
  }
}
