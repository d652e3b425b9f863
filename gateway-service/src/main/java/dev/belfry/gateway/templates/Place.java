package dev.belfry.gateway.templates;

import com.samskivert.mustache.Escapers;

/** Where a text goes, which decides what a variable may not do there. */
enum Place {
  /** A title can become a mail's subject, so a variable starts no new line in it. */
  LINE,
  TEXT,
  HTML;

  String tame(String value) {
    return switch (this) {
      case LINE -> oneLine(value);
      case TEXT -> value;
      case HTML -> Escapers.HTML.escape(value);
    };
  }

  /** Each run of control characters and line or paragraph separators becomes one space. */
  private static String oneLine(String value) {
    StringBuilder line = new StringBuilder();
    boolean inRun = false;
    for (int at = 0; at < value.length(); at++) {
      char each = value.charAt(at);
      boolean breaks = Character.isISOControl(each) || each == '\u2028' || each == '\u2029';
      if (!breaks || !inRun) {
        line.append(breaks ? ' ' : each);
      }
      inRun = breaks;
    }
    return line.toString();
  }
}
