package dev.belfry.dispatch.deadletters;

import static dev.belfry.dispatch.retries.Examples.DUE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Audience;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Topics;
import dev.belfry.pipeline.Command;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The app {@code shop} erases a user. In the tables, single quotes stand for double ones. */
class RedactionTest {
  private static final Redaction REDACTION = new Redaction(Set.of("shop", "bank"));
  private static final String RECIPIENTS = InnerTopics.recipients(Lane.EXPRESS);
  private static final String SAME = "=";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          sam   | {'to':{'users':['sam','kim']}}                | {'to':{'users':['kim']}}
          sam   | {'to':{'users':['a', 'sam', 'b','sam']}}      | {'to':{'users':['a', 'b']}}
          sam   | {'to':{'users':['sam', 'sam', 'b']},'n':1e999} | {'to':{'users':['b']},'n':1e999}
          sam   | {'to':{'users':['sam']}}                      |
          sam   | {'to': {'users': ['samira', 'Sam']}}          | =
          to    | {'to':{'users':['kim']},'body':'to'}          | =
          sam   | {'to':{'topic':'sam'},'data':{'user':'sam','to':{'users':['sam']}}} | =
          sam   | {'body':'\\'to\\':{\\'users\\':[\\'sam\\']}'} | =
          null  | {'to':{'users':[null]}}                       | =
          42    | {'to':{'users':[42,421,42.0,4.2e1,'42',42.5]}} | {'to':{'users':[421,42.5]}}
          zoë   | {'to':{'users':['zo\\u00EB','kim']}}          | {'to':{'users':['kim']}}
          😀$1  | {'to':{'users':['\\ud83d\\ude00\\u00241']}}   |
          org/7 | {'\\u0074o':{'users':['org\\/7']}}            |
          sam   | {'To':{'Users':'sam'}}                        |
          sam   | {'to':'sam'}                                  |
          sam   | {'to':{'users':[{'id':'sam'},['sam','kim']]}} | {'to':{'users':[['kim']]}}
          sam   | {'to':{'users':'sam','topic':'news'}}         | {'to':{'users':[],'topic':'news'}}
          sam   | {'to':{'users':['sam']},'to':{'users':['kim']}} | {'to':{'users':[]},'to':{'users':['kim']}}
          sam   | {'to':{'users':['sam'                         |
          sam   | {'to':{'users':['samira'                      | =
          sam   | {'to':{'users':['kim','sam','jo               | {'to':{'users':['kim','jo
          sam   | {'body':'5' tall','to':{'users':['sam','kim']}} | {'body':'5' tall','to':{'users':['kim']}}
          sam   | {'body':'open,'to':{'users':['sam','kim']}}   | {'body':'open,'to':{'users':['kim']}}
          sam   | {'data':{'a':1,'to':{'users':['sam','kim']}}  | {'data':{'a':1,'to':{'users':['kim']}}
          sam   | {'data':{}},'to':{'users':['sam','kim']}}     | {'data':{}},'to':{'users':['kim']}}
          sam   | {to: {users: [sam, kim,],},}                  | {to: {users: [kim,],},}
          sam   | '{\\'to\\':{\\'users\\':[\\'sam\\',1]}}'      | '{\\'to\\':{\\'users\\':[1]}}'
          sam   | [{'to':{'users':['sam']}},{'to':{'topic':'a'}}] | [{'to':{'topic':'a'}}]
          sam   | {'app':'bank','to':{'users':['sam']}}         | =
          sam   | {'app':'b\\u0061nk','to':{'users':['sam'      | =
          sam   | {'app':'other','to':{'users':['sam']},'body':'shop'} | =
          sam   | {'app':'bank','app':'shop','to':{'users':['sam']}} |
          sam   | {'app':'shop','to':'sam'} {'app':'bank','to':'sam'} | {'app':'bank','to':'sam'}
          sam   | {'sender':{'id':'sam','name':'Sam'},'to':'kim'} | {'sender':null,'to':'kim'}
          sam   | {'sender':{'id':'jo','name':'sam'},'to':'kim'} | =
          """)
  void aRejectedRequestLosesThatUserAlone(String user, String original, String left) {
    for (String name : List.of("UTF-8", "UTF-16BE", "UTF-16LE", "UTF-32BE", "UTF-32LE")) {
      for (String mark : List.of("", "\uFEFF")) {
        Charset charset = Charset.forName(name);
        byte[] bytes = (mark + original.replace('\'', '"')).getBytes(charset);
        String expected = SAME.equals(left) ? original : left;

        assertThat(
                without(user, letter(Topics.NOTIFICATIONS, null, bytes))
                    .map(DeadLetter::originalBytes)
                    .orElse(null))
            .as("%s, marked: %s", name, !mark.isEmpty())
            .isEqualTo(
                expected == null ? null : (mark + expected.replace('\'', '"')).getBytes(charset));
      }
    }
  }

  @Test
  void latin1AndSingleQuotesAreReadToo() {
    byte[] bytes = "{'to': {'users': ['zoë', 'rené']}}".getBytes(ISO_8859_1);

    assertThat(
            without("zoë", letter(Topics.BULK_NOTIFICATIONS, null, bytes))
                .orElseThrow()
                .originalBytes())
        .isEqualTo("{'to': {'users': ['rené']}}".getBytes(ISO_8859_1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          sam      | not JSON                      | gone
          shop/sam | not JSON                      | gone
          bank/sam | {'to':{'users':['sam'         | sam's of another app
          sam      | {'app':'bank','to':           | sam's of another app
          samira   | not JSON                      | another's
          sam      | {'to':{'users':['kim']}}      | unkeyed
          shop/sam | {'to':{'topic':'news'}}       | unkeyed
          """)
  void theKeyIsAUserToo(String key, String original, String fate) {
    DeadLetter letter = letter(Topics.NOTIFICATIONS, key, bytes(original));

    Optional<DeadLetter> rest = without("sam", letter);

    switch (fate) {
      case "gone" -> assertThat(rest).isEmpty();
      case "unkeyed" -> {
        assertThat(rest.orElseThrow().key()).isNull();
        assertThat(rest.orElseThrow().original()).isEqualTo(letter.original());
      }
      default -> assertThat(rest).contains(letter);
    }
  }

  /** S is a message of shop's, B one of bank's, and L one that shop sent after the erasure. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {S,'user':'sam'}                                     |
          {L,'user':'sam'}                                     | =
          {S,'to':{'users':['sam','kim']}}                     | {S,'to':{'users':['kim']}}
          {'request':{S,'to':{'topic':'t'}},'after':'sam'}     | {'request':{S,'to':{'topic':'t'}},'after':null}
          {'escalation':{S,'to':{'users':['sam']}}}            |
          [{S,'user':'kim'},{'user':'sam'},{'user':'jo'}]      | [{S,'user':'kim'},{'user':'jo'}]
          [{S,'user':'sam'},{'user':'kim'},{'user':'jo'}]      | [{S,'user':'kim'},{'user':'jo'}]
          [{S,'user':'sam'},{B,'user':'sam'},{'user':'jo'}]    | [{B,'user':'sam'},{S,'user':'jo'}]
          [{B,'user':'kim'},{'user':'sam'},{S,'user':'sam'}]   | [{B,'user':'kim'},{'user':'sam'}]
          [{S,'user':'sam'},{'devices':[]},{'user':'ki         | [{S,'devices':[]},{'user':'ki
          [{S,'user':'sam'},{'user':'sam'}]                    |
          {'app':'shop','user':'sam','status':'held'}          |
          {'message':{'content':{'sender':{'id':'sam'}}},'user':'kim'} | {'message':{'content':{'sender':null}},'user':'kim'}
          {'message':{'content':{'data':{'user':'sam'}}},'user':'kim'} | =
          """)
  void aRecordOfBelfrysOwnLosesThatUserAlone(String original, String left) {
    Optional<DeadLetter> rest = without("sam", letter(RECIPIENTS, null, withMessages(original)));

    assertThat(rest.map(DeadLetter::original).orElse(null))
        .isEqualTo(
            left == null
                ? null
                : new String(withMessages(SAME.equals(left) ? original : left), UTF_8));
  }

  @Test
  void anErasureThatCrashedIsKeptForItsReplay() {
    DeadLetter letter =
        letter(InnerTopics.COMMANDS, "shop", Json.write(new Command.Erase("shop", "sam", DUE)));

    assertThat(without("sam", letter)).contains(letter);
  }

  @Test
  void anyListLosesExactlyTheErased() {
    Random random = new Random(1);
    List<String> parts =
        List.of("to", "\"", "\\", "/", "'", ",", "]", "}", ":", " ", "é", "😀", "$", "7");
    for (int round = 0; round < 2000; round++) {
      List<String> users =
          Stream.generate(
                  () ->
                      random
                          .ints(1 + random.nextInt(3), 0, parts.size())
                          .mapToObj(parts::get)
                          .collect(Collectors.joining()))
              .limit(2 + random.nextInt(5))
              .toList();
      String erased = users.get(random.nextInt(users.size()));
      List<String> others = users.stream().filter(user -> !user.equals(erased)).toList();
      Function<List<String>, byte[]> request =
          listed ->
              Json.write(
                  Notification.builder()
                      .id(erased)
                      .to(new Audience.Users(listed))
                      .body(erased)
                      .build());

      assertThat(
              without(erased, letter(Topics.NOTIFICATIONS, null, request.apply(users)))
                  .map(DeadLetter::originalBytes)
                  .orElse(null))
          .as("%s without %s", users, erased)
          .isEqualTo(others.isEmpty() ? null : request.apply(others));
    }
  }

  @Test
  void noDamageMakesItFail() {
    Random random = new Random(2);
    byte[] sound =
        withMessages("[{S,'user':'sam'},{'sender':{'id':'sam'},'to':{'users':['sam',1e3,'kim']}}]");
    byte[] noise = "{}[],:\"'\\ \0u1é".getBytes(ISO_8859_1);
    for (int round = 0; round < 20_000; round++) {
      byte[] damaged =
          Arrays.copyOfRange(sound, random.nextInt(3), 3 + random.nextInt(sound.length));
      for (int edits = random.nextInt(6); edits > 0; edits--) {
        damaged[random.nextInt(damaged.length)] = noise[random.nextInt(noise.length)];
      }
      DeadLetter letter =
          letter(round % 2 == 0 ? RECIPIENTS : Topics.NOTIFICATIONS, "shop/jo", damaged);

      assertThat(without("nobody", letter)).contains(letter);
      assertThat(REDACTION.without(letter, anyone -> true).map(DeadLetter::key)).isEmpty();
    }
  }

  /** Work that grew faster than the size would not end here. */
  @ParameterizedTest
  @ValueSource(
      strings = {"[", "{}", "{'to':", "'to':{'users':[", "'app':'a',", "' ", "\\", "1,", " "})
  void aMegabyteOfAnythingIsRead(String piece) {
    byte[] value = bytes("{'to':{'users':['sam',[" + piece.repeat(990_000 / piece.length()));

    for (String topic : List.of(Topics.NOTIFICATIONS, RECIPIENTS)) {
      assertThat(REDACTION.mentions(letter(topic, null, value)))
          .extracting(Mention::user)
          .contains("sam");
    }
  }

  /** As the eraser does it: a letter is found only by its mentions. */
  private static Optional<DeadLetter> without(String user, DeadLetter letter) {
    Command.Erase erase = new Command.Erase("shop", user, DUE);
    return Indexed.of(letter, REDACTION)
        .without(mention -> mention.isCoveredBy(erase), REDACTION)
        .map(Indexed::letter);
  }

  private static DeadLetter letter(String topic, String key, byte[] value) {
    return DeadLetter.of(new UUID(0, 1), null, "invalid-request", "", DUE, topic, key, value);
  }

  private static byte[] withMessages(String text) {
    String message = "'message':{'app':'%s','acceptedAt':'%s'},";
    return bytes(
        text.replace("S,", message.formatted("shop", DUE))
            .replace("B,", message.formatted("bank", DUE))
            .replace("L,", message.formatted("shop", DUE.plusMillis(1))));
  }

  private static byte[] bytes(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }
}
