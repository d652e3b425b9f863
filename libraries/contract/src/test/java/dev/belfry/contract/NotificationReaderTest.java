package dev.belfry.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NotificationReaderTest {
  private static Notification read(String json) {
    return NotificationReader.read(json.replace('\'', '"').getBytes(UTF_8));
  }

  private static Notification readWith(String fields) {
    return read("{'to':{'users':['u']},'body':'Hi'," + fields + "}");
  }

  @Test
  void readsAChatMessageAndWritesItBack() {
    Notification chat =
        read(
            """
            {'id':'msg-8841','app':'demo','to':{'users':['user-123']},'category':'chat-message',
             'thread':'conv-456','body':'Who is coming?','sendAt':'2030-01-31T10:00:00+01:00',
             'sender':{'id':'user-7','name':'Sam','avatarUrl':'https://example.com/sam.jpg'},
             'sound':{'name':'alarm.aiff','volume':0.5},'data':{'screen':'Chat','n':null},
             'route':{'mode':'first','channels':['push','sms'],'escalateAfter':60}}
            """);

    assertThat(chat.to()).isEqualTo(Audience.of("user-123"));
    assertThat(chat.sender()).isEqualTo(new Sender("user-7", "Sam", "https://example.com/sam.jpg"));
    assertThat(chat.sendAt()).isEqualTo(Instant.parse("2030-01-31T09:00:00Z"));
    assertThat(chat.soundVolume()).isEqualTo(0.5);
    assertThat(NotificationReader.read(Json.write(chat))).isEqualTo(chat);
    assertThat(Json.read(Json.write(chat), Notification.class)).isEqualTo(chat);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'users':['a','b']}",
        "{'topic':'news'}",
        "{'segment':{'locale':'de'}}",
        "{'everyone':true}",
        "{'devices':[{'provider':'apns','token':'ab12','environment':'sandbox'}]}"
      })
  void everyAudienceSurvivesKafka(String to) {
    Notification request = read("{'body':'Hi','to':" + to + "}");
    assertThat(Json.read(Json.write(request), Notification.class).to()).isEqualTo(request.to());
  }

  @Test
  void takesNumbersAsIdsAndEnumsInAnyCase() {
    Notification request =
        read("{'id':7,'to':{'users':[12,'12',13]},'kind':'SILENT','urgency':'Time_Sensitive'}");

    assertThat(request.id()).isEqualTo("7");
    assertThat(request.to()).isEqualTo(Audience.of("12", "13"));
    assertThat(request.kind()).isEqualTo(Kind.SILENT);
    assertThat(request.urgency()).isEqualTo(Urgency.TIME_SENSITIVE);
  }

  @Test
  void keepsNumbersInDataAsWritten() {
    String data = "{\"price\":1.10,\"id\":12345678901234567890123}";
    Notification passed = Json.read(Json.write(readWith("'data':" + data)), Notification.class);
    assertThat(new String(Json.write(passed.data()), UTF_8)).isEqualTo(data);
  }

  @Test
  void mendsTextThatWasCutInsideAnEmoji() {
    assertThat(readWith("'title':'ok \\ud83d'").title()).isEqualTo("ok \ufffd");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'titel':'x'                                   | titel               | not a known field
          'collapse_key':'x'                            | collapse_key        | collapseKey?
          'title':7                                     | title               | must be a string
          'id':1.5                                      | id                  | whole number
          'id':'a\\u0000b'                              | id                  | control characters
          'ttl':-1                                      | ttl                 | from 0
          'ttl':1e999999999                             | ttl                 | from 0
          'kind':'loud'                                 | kind                | alert, silent
          'data':[1]                                    | data                | JSON object
          'sender':{'name':'S','photo':'x'}             | sender.photo        | not a known field
          'imageUrl':'file:///etc/passwd'               | imageUrl            | http or https
          'sendAt':'2030-01-31T09:00'                   | sendAt              | RFC 3339
          'sendAtLocal':'2030-01-31T09:00Z'             | sendAtLocal         | no offset
          'variables':{}                                | variables           | needs a template
          'kind':'live-activity'                        | liveActivity        | is required
          'route':{'channels':['fax']}                  | route.channels[0]   | push, inbox
          'route':{'channels':['sms'],'escalateAfter':5}| route.escalateAfter | mode first
          """)
  void refusesByName(String fields, String field, String cause) {
    assertRefused(() -> readWith(fields), field, cause);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          null                                           | to                  | is required
          {'users':['a'],'topic':'t'}                    | to                  | exactly one
          {'users':[]}                                   | to.users            | from 1 to 10000
          {'users':['a',null]}                           | to.users[1]         | must be a string
          {'everyone':false}                             | to.everyone         | must be true
          {'segment':{}}                                 | to.segment          | from 1
          {'devices':[{'provider':'apns','token':'xy'}]} | to.devices[0].token | hex digits
          """)
  void refusesAudiencesByName(String to, String field, String cause) {
    assertRefused(() -> read("{'body':'Hi','to':" + to + "}"), field, cause);
  }

  @Test
  void refusesWhatIsNotOneBoundedDocument() {
    assertRefused(() -> NotificationReader.read((byte[]) null), "", "null value");
    assertRefused(() -> read(""), "", "is empty");
    assertRefused(() -> read("{'to':"), "", "not valid JSON at line 1");
    assertRefused(() -> read("{}{}"), "", "not valid JSON");
    assertRefused(() -> read("[]"), "", "must be a JSON object");
    assertRefused(() -> readWith("'body':'again'"), "", "Duplicate field");
    assertRefused(() -> readWith("'title':'" + "x".repeat(512 * 1024) + "'"), "", "512 KiB");
  }

  @Test
  void nestsThirtyTwoDeepAndNoDeeper() {
    assertThat(readWith("'data':" + "{'a':".repeat(31) + 1 + "}".repeat(31)).data()).isNotNull();
    for (int levels : new int[] {32, 50_000}) {
      assertRefused(
          () -> readWith("'data':" + "{'a':".repeat(levels) + 1 + "}".repeat(levels)),
          "",
          "nested");
    }
  }

  private static void assertRefused(Runnable reading, String field, String cause) {
    assertThatThrownBy(reading::run)
        .isInstanceOfSatisfying(
            InvalidInput.class, refusal -> assertThat(refusal.field()).isEqualTo(field))
        .hasMessageContaining(cause);
  }
}
