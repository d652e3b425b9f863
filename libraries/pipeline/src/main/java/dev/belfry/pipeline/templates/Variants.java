package dev.belfry.pipeline.templates;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Channel;
import dev.belfry.contract.Notification;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Variant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Picks the variant for one device. Language counts before channel: text that a person can read
 * matters more than text that was written for the medium.
 */
public final class Variants {
  private Variants() {}

  /** The message's content, with the texts of the variant that fits best. */
  public static Notification apply(Message message, Channel channel, @Nullable String locale) {
    Notification content = message.content();
    Variant variant = pick(message, channel, locale);
    if (variant == null) {
      return content;
    }
    return content.toBuilder()
        .title(variant.title())
        .subtitle(variant.subtitle())
        .body(variant.body())
        .build();
  }

  /** For {@code pt-BR} it tries {@code pt-BR}, then {@code pt}, then the default. */
  public static @Nullable Variant pick(Message message, Channel channel, @Nullable String locale) {
    List<Variant> variants = message.variants();
    return variants == null ? null : pick(variants, channel, locale);
  }

  public static @Nullable Variant pick(
      List<Variant> variants, Channel channel, @Nullable String locale) {
    String wanted = locale == null ? "" : locale.replace('_', '-');
    Variant best = null;
    int bestRank = -1;
    for (Variant variant : variants) {
      String tag = requireNonNullElse(variant.locale(), "");
      int rank = 2 * tag.length() + (variant.channel() == null ? 0 : 1);
      boolean serves = variant.channel() == null || variant.channel() == channel;
      if (serves && rank > bestRank && covers(tag, wanted)) {
        best = variant;
        bestRank = rank;
      }
    }
    return best;
  }

  private static boolean covers(String tag, String locale) {
    return tag.isEmpty()
        || (locale.regionMatches(true, 0, tag, 0, tag.length())
            && (locale.length() == tag.length() || locale.charAt(tag.length()) == '-'));
  }
}
