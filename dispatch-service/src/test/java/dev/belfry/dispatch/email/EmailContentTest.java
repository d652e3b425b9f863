package dev.belfry.dispatch.email;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.GreenMailUtil;
import com.icegreen.greenmail.util.ServerSetup;
import dev.belfry.contract.Channel;
import dev.belfry.contract.Json;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.pipeline.Variant;
import io.vertx.core.Vertx;
import jakarta.mail.Multipart;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a mail reader makes of the emails, after a real SMTP exchange with GreenMail. */
class EmailContentTest {
  private static final String LOGIN = "tls: none, username: belfry, password: ";

  @TempDir static Path folder;
  private static Vertx vertx;
  private static GreenMail server;
  private static Mailer mailer;

  @BeforeAll
  static void start() throws IOException {
    vertx = Vertx.vertx();
    ServerSetup setup = new ServerSetup(0, "127.0.0.1", ServerSetup.PROTOCOL_SMTP);
    setup.setServerStartupTimeout(60_000);
    server = new GreenMail(setup);
    server.start();
    server.setUser("belfry@example.com", "belfry", "right");
    mailer =
        Mailer.open(
            vertx,
            folder,
            server.getSmtp().getPort(),
            LOGIN + "right",
            "reply-to: help@example.com");
  }

  @AfterAll
  static void stop() {
    mailer.close();
    server.stop();
    vertx.close();
  }

  static Stream<String> subjects() {
    return Stream.of(
        "Tom & Jerry's <3",
        "Hi\r\nBcc: eve@example.com",
        "Hi\n\n<script>a</script>",
        "=?UTF-8?B?SGk=?=",
        "a😀語é".repeat(30));
  }

  @ParameterizedTest
  @MethodSource("subjects")
  void anyTitleIsOneSubjectAndNoOtherHeader(String title) throws Exception {
    MimeMessage mail = deliver(Json.object().put("title", title).put("body", "Text"));

    assertThat(mail.getSubject()).isEqualTo(title.replaceAll("[\r\n]+", " "));
    assertThat(mail.getAllRecipients()).containsExactly(new InternetAddress(Mailer.TO));
    assertThat(part(mail, 0))
        .startsWith("Text\n\nUnsubscribe: https://push.example.com/unsubscribe/");
  }

  static Stream<String> bodies() {
    return Stream.of(
        "One\n.\nRCPT TO:<eve@example.com>\n..\nTwo",
        "One\r.\rTwo",
        "word ".repeat(2000) + "end",
        "語😀".repeat(2000),
        "line\n".repeat(10_000) + "end");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("bodies")
  void anyBodyArrivesWholeInLinesThatSmtpAllows(String body) throws Exception {
    MimeMessage mail = deliver(Json.object().put("body", body));

    assertThat(part(mail, 0)).startsWith(body.replace('\r', '\n'));
    assertThat(mail.getSubject()).hasSizeBetween(1, 78);
    assertThat(GreenMailUtil.getWholeMessage(mail).lines()).allMatch(line -> line.length() <= 998);
  }

  @Test
  void nothingFromTheRequestBecomesMarkup() throws Exception {
    MimeMessage mail =
        deliver(
            Json.object()
                .put("title", "<b>T</b>")
                .put("body", "<img src=x>")
                .put("link", "javascript:alert(1)")
                .put("imageUrl", "https://example.com/a\"onload=\"b"));

    assertThat(part(mail, 1))
        .contains(
            "&lt;b&gt;T",
            "&lt;img src=x&gt;",
            "<p>javascript:alert(1)</p>",
            "a&quot;onload=&quot;b")
        .doesNotContain("href=\"javascript");
  }

  @Test
  void aTemplatesHtmlIsKeptAndGainsTheUnsubscribeLink() throws Exception {
    Variant html =
        new Variant(Channel.EMAIL, null, "Receipt", null, null, "<body><b>Paid</b></BODY>");

    MimeMessage mail = deliver(Samples.json("{'template': 't'}"), html);

    String link = mail.getHeader("List-Unsubscribe", null).replaceAll("[<>]", "");
    assertThat(mail.getContentType()).startsWith("text/html");
    assertThat(mail.getContent().toString().strip())
        .startsWith("<body><b>Paid</b><p")
        .contains("href=\"" + link + "\"")
        .endsWith("</BODY>");
    assertThat(mail.getHeader("List-Unsubscribe-Post", null))
        .isEqualTo("List-Unsubscribe=One-Click");
  }

  @Test
  void itNamesItsSenderAndKeepsItsIdFromTryToTry() throws Exception {
    MimeMessage mail = deliver(Samples.json("{'body': 'Hi'}"));

    assertThat(((InternetAddress) mail.getFrom()[0]).getPersonal()).isEqualTo("Café \"Sam\"");
    assertThat(mail.getReplyTo()).containsExactly(new InternetAddress("help@example.com"));
    assertThat(mail.getMessageID())
        .endsWith("@example.com>")
        .isEqualTo(deliver(Samples.json("{'body': 'Hi'}")).getMessageID());
  }

  @Test
  void aWrongPasswordPausesTheCredential() throws Exception {
    try (Mailer wrong =
        Mailer.open(vertx, folder, server.getSmtp().getPort(), LOGIN + "wrong", "")) {
      assertThat(wrong.sendAnything()).isEqualTo(new Answer.Misconfigured("SMTP 535 5.7.8"));
    }
  }

  private static MimeMessage deliver(ObjectNode notification, Variant... variants)
      throws Exception {
    server.purgeEmailFromAllMailboxes();
    assertThat(mailer.send(notification, variants)).isEqualTo(Answer.ACCEPTED);
    assertThat(server.waitForIncomingEmail(60_000, 1)).isTrue();
    assertThat(server.getReceivedMessages()).hasSize(1);
    return server.getReceivedMessages()[0];
  }

  private static String part(MimeMessage mail, int index) throws Exception {
    return ((Multipart) mail.getContent())
        .getBodyPart(index)
        .getContent()
        .toString()
        .replace("\r\n", "\n");
  }
}
