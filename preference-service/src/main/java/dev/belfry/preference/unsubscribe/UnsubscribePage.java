package dev.belfry.preference.unsubscribe;

import jakarta.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;

/** The three small pages behind an unsubscribe link. They load nothing and run no script. */
final class UnsubscribePage {
  private static final String FRAME =
      """
      <!doctype html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta name="robots" content="noindex">
      <title>{heading}</title>
      <style>
        :root { color-scheme: light dark; font: 1.1rem/1.5 system-ui, sans-serif }
        main { max-width: 30rem; margin: 15vh auto; padding: 0 1rem; overflow-wrap: anywhere }
        button { font: inherit; padding: .5rem 1rem; margin: 0 .5rem .5rem 0; cursor: pointer }
      </style>
      <main><h1>{heading}</h1>{content}</main>
      </html>
      """;

  private UnsubscribePage() {}

  static Response question(@Nullable String category) {
    String everything =
        category == null ? "" : "<button formaction=\"?scope=all\">Stop all email</button>";
    return page(
        200,
        "Unsubscribe",
        "<p>Stop getting "
            + emails(category)
            + "?</p><form method=\"post\"><button>Unsubscribe</button>"
            + everything
            + "</form>");
  }

  static Response done(@Nullable String category) {
    return page(
        200,
        "You are unsubscribed",
        "<p>You will no longer get "
            + emails(category)
            + ". You can change this in the app's settings.</p>");
  }

  static Response unknownLink() {
    return page(
        404,
        "This link does not work",
        "<p>It may have been cut short. Open it again from the email, or use the app's settings.</p>");
  }

  private static String emails(@Nullable String category) {
    if (category == null) {
      return "notifications by email";
    }
    String text = category.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    return "email about <strong>" + text + "</strong>";
  }

  private static Response page(int status, String heading, String content) {
    return Response.status(status)
        .type("text/html; charset=utf-8")
        .header(
            "Content-Security-Policy",
            "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'")
        .header("Referrer-Policy", "no-referrer")
        .header("Cache-Control", "no-store")
        .entity(FRAME.replace("{heading}", heading).replace("{content}", content))
        .build();
  }
}
