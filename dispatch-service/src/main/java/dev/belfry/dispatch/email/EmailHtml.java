package dev.belfry.dispatch.email;

import com.google.common.html.HtmlEscapers;
import dev.belfry.contract.Notification;
import dev.belfry.dispatch.payload.Wording;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The HTML part of an email. Everything from the request is escaped. */
final class EmailHtml {
  private static final Pattern WEB_LINK = Pattern.compile("(?i)https?://\\S+");
  private static final Pattern END_OF_BODY = Pattern.compile("(?i)</body\\s*>");

  private EmailHtml() {}

  /** For a notification whose template has no HTML of its own. */
  static String plain(Wording wording, Notification content) {
    StringBuilder html =
        new StringBuilder("<!doctype html>\n<html><body dir=\"auto\"")
            .append(" style=\"font-family:sans-serif;line-height:1.5;max-width:40em\">\n");
    addText(html, "h2", wording.title());
    addText(html, "h3", wording.subtitle());
    addText(html, "p", wording.body());
    if (content.imageUrl() != null) {
      html.append("<p><img alt=\"\" style=\"max-width:100%\" src=\"")
          .append(escape(content.imageUrl()))
          .append("\"></p>\n");
    }
    addLink(html, content.videoUrl());
    addLink(html, content.link());
    return html.append("</body></html>").toString();
  }

  static String withUnsubscribe(String html, String url) {
    int end =
        END_OF_BODY
            .matcher(html)
            .results()
            .mapToInt(MatchResult::start)
            .max()
            .orElse(html.length());
    return html.substring(0, end)
        + "<p style=\"font-size:small\"><a href=\""
        + escape(url)
        + "\">Unsubscribe</a></p>\n"
        + html.substring(end);
  }

  private static void addText(StringBuilder html, String tag, @Nullable String text) {
    if (text != null) {
      String lines = escape(text).replace("\r\n", "\n").replace("\n", "<br>\n");
      html.append('<').append(tag).append('>').append(lines).append("</" + tag + ">\n");
    }
  }

  /** Only a web address becomes a link: other schemes can run code, or lead nowhere from mail. */
  private static void addLink(StringBuilder html, @Nullable String link) {
    if (link != null && WEB_LINK.matcher(link).matches()) {
      html.append("<p><a href=\"%1$s\">%1$s</a></p>\n".formatted(escape(link)));
    } else {
      addText(html, "p", link);
    }
  }

  private static String escape(String text) {
    return HtmlEscapers.htmlEscaper().escape(text);
  }
}
