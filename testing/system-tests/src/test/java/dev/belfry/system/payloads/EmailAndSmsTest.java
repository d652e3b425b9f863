package dev.belfry.system.payloads;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import jakarta.mail.internet.MimeMessage;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@SystemTest
class EmailAndSmsTest {
  private static final String TEXT = "Tom & Jerry's <3";

  private final Belfry belfry;
  private final Person person;
  private final Mailboxes mailboxes;

  EmailAndSmsTest(Belfry belfry) {
    this.belfry = belfry;
    this.person = Person.in(belfry, "channels");
    this.mailboxes = Mailboxes.of(belfry);
  }

  @Test
  void eachDeviceGetsTheVariantForItsChannelAndLanguage() throws Exception {
    String english = person.hasEmail("en-GB");
    String brazilian = person.hasEmail("pt-BR");
    Phone mobile = person.has(Provider.SMS);
    Phone iphone = person.has(Provider.APNS, "{'locale': 'pt-BR'}");
    String template =
        define(
            """
            {'title': 'Order', 'body': 'Sent: {{item}}', 'variants': [
              {'channel': 'sms', 'title': 'Shop', 'body': '{{item}} is on its way'},
              {'channel': 'email', 'title': 'Your {{item}}', 'body': 'We sent {{item}}', 'html': '<b>{{item}}</b>'},
              {'locale': 'pt', 'title': 'Pedido', 'body': 'Enviado: {{item}}'}]}
            """);

    person.tell(filled(template, TEXT, "push", "email", "sms"));

    MimeMessage mail = mailboxes.await(english);
    assertThat(mail.getSubject()).isEqualTo("Your " + TEXT);
    assertThat(Mailboxes.text(mail)).startsWith("We sent " + TEXT);
    assertThat(Mailboxes.html(mail)).startsWith("<b>Tom &amp; Jerry&#39;s &lt;3</b>");
    assertThat(Mailboxes.html(mailboxes.await(brazilian)))
        .contains("Enviado: Tom &amp; Jerry&#39;s &lt;3");
    assertThat(mobile.awaitPush().json().path("Body").asText())
        .isEqualTo("Shop\n" + TEXT + " is on its way");
    assertThat(iphone.awaitPush().json().at("/aps/alert/body").asText())
        .isEqualTo("Enviado: " + TEXT);
  }

  @Test
  void aVariableCannotAddAHeader() throws Exception {
    String address = person.hasEmail("en");
    String stranger = Names.unique("stranger") + "@example.com";

    person.tell(
        filled(
            define("{'title': 'Hi {{item}}', 'body': 'Text'}"),
            "you\r\nBcc: " + stranger,
            "email"));

    MimeMessage mail = mailboxes.await(address);
    assertThat(mail.getSubject()).isEqualToIgnoringWhitespace("Hi you Bcc: " + stranger);
    assertThat(mail.getHeader("Bcc")).isNull();
    assertThat(mailboxes.mailFor(stranger)).isEmpty();
  }

  @Test
  void oneClickStopsThatCategorysEmail() throws Exception {
    String address = person.hasEmail("en");
    String request = "{'category': '%s', 'body': 'Hi', 'route': {'channels': ['email']}}";
    person.tell(request.formatted("news"));
    MimeMessage mail = mailboxes.await(address);

    belfry
        .anonymous()
        .request(
            "POST",
            mail.getHeader("List-Unsubscribe", null).replaceAll("[<>]", ""),
            "application/x-www-form-urlencoded",
            BodyPublishers.ofString(mail.getHeader("List-Unsubscribe-Post", null)))
        .expect(200);

    person.app().awaitOutcome(person.tell(request.formatted("news")), Status.SUPPRESSED);
    person.app().awaitOutcome(person.tell(request.formatted("security")), Status.ACCEPTED);
    assertThat(mailboxes.mailFor(address)).hasSize(2);
    assertThat(mailboxes.mailFor(address).get(1).getHeader("List-Unsubscribe")).isNull();
  }

  @Test
  void aLongSmsIsShortenedButKeepsItsLinkAndIsRetried() {
    Phone mobile = person.has(Provider.SMS);
    belfry
        .simulator()
        .sms()
        .forToken(mobile.token())
        .next(Fault.status(429), Fault.htmlBadGateway());

    person.tell(
        Map.of(
            "body",
            "a+b &".repeat(500),
            "link",
            "https://example.com/x",
            "route",
            Map.of("channels", List.of("sms"))));

    assertThat(mobile.awaitPush().json().path("Body").asText())
        .hasSize(1600)
        .startsWith("a+b &a+b")
        .endsWith("…\nhttps://example.com/x");
  }

  @Test
  void aNumberThatAnsweredStopIsRetired() {
    Phone mobile = person.has(Provider.SMS);
    belfry.simulator().sms().forToken(mobile.token()).next(Fault.status(400, "21610"));

    String id = person.tell("{'body': 'Hi', 'route': {'channels': ['sms']}}");

    assertThat(person.app().awaitOutcome(id, Status.FAILED).path("detail").asText())
        .isEqualTo("21610");
    person.awaitNoDevices();
  }

  private String define(String template) {
    String name = Names.unique("template");
    person.app().put("/v1/templates/" + name, template).expect(201);
    return name;
  }

  private static Object filled(String template, String item, String... channels) {
    return Map.of(
        "template",
        template,
        "variables",
        Map.of("item", item),
        "route",
        Map.of("channels", channels));
  }
}
