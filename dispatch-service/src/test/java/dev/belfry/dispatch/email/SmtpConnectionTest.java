package dev.belfry.dispatch.email;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.dispatch.transport.Answer;
import dev.belfry.pipeline.Lane;
import dev.belfry.simulator.credentials.Authority;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.NetServerOptions;
import io.vertx.core.net.NetSocket;
import io.vertx.core.parsetools.RecordParser;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** TLS, refusals and silence, which GreenMail cannot play, from a server that follows a script. */
class SmtpConnectionTest {
  private static final String SILENCE = "";

  @TempDir static Path folder;
  private static Vertx vertx;
  private static Authority authority;

  /** The reply to each command's first word; a dot is the message's end. */
  private final Map<String, String> replies =
      new ConcurrentHashMap<>(
          Map.of(
              "EHLO",
              "250 hello",
              "MAIL",
              "250 ok",
              "RCPT",
              "250 ok",
              "DATA",
              "354 go on",
              ".",
              "250 ok"));

  private final List<String> heardInTheClear = Collections.synchronizedList(new ArrayList<>());
  private volatile boolean greets = true;

  @BeforeAll
  static void start() {
    vertx = Vertx.vertx();
    authority = new Authority(folder, List.of("127.0.0.1"), Clock.systemUTC());
  }

  @AfterAll
  static void stop() {
    vertx.close();
  }

  @Test
  void startTlsIsUsedByDefault() throws Exception {
    replies.putAll(Map.of("EHLO", "250-hello\r\n250 STARTTLS", "STARTTLS", "220 go on"));

    try (Mailer mailer = open(false, "ca-file: '" + authority.caFile() + "'", "")) {
      assertThat(mailer.sendAnything()).isEqualTo(Answer.ACCEPTED);
    }
    assertThat(heardInTheClear).containsExactly("EHLO", "STARTTLS");
  }

  @Test
  void nothingIsSentToAServerWithoutStartTls() throws Exception {
    try (Mailer mailer = open(false, "", "")) {
      assertThatThrownBy(mailer::sendAnything).hasMessageContaining("STARTTLS");
    }
    assertThat(heardInTheClear).doesNotContain("MAIL");
  }

  @Test
  void implicitTlsNeedsATrustedCertificate() throws Exception {
    try (Mailer trusting = open(true, "tls: implicit, ca-file: '" + authority.caFile() + "'", "");
        Mailer wary = open(true, "tls: implicit", "")) {
      assertThat(trusting.sendAnything()).isEqualTo(Answer.ACCEPTED);
      assertThatThrownBy(wary::sendAnything).hasMessageContaining("SSL");
    }
  }

  @ParameterizedTest(name = "{1} to {0} is {2}")
  @CsvSource({
    "MAIL, 550 5.1.1 no, Misconfigured",
    "RCPT, 550 5.1.1 no, TokenGone",
    "RCPT, 450 4.2.0 later, TryLater",
    "DATA, 554 5.5.1 no, Refused",
    ".,    550 5.1.1 no, Refused"
  })
  void aRefusalIsJudgedByItsStep(String command, String reply, String reaction) throws Exception {
    String usual = replies.put(command, reply);

    try (Mailer mailer = open(false, "tls: none", "limits: {max-in-flight: 1}")) {
      assertThat(mailer.sendAnything().toString())
          .startsWith(reaction)
          .contains(reply.substring(0, 9));
      replies.put(command, usual);
      assertThat(mailer.sendAnything()).isEqualTo(Answer.ACCEPTED);
    }
  }

  /** Each refusal closes the pool's only connection just as the next mail asks for one. */
  @Test
  void noMailIsLostAmongRefusalsInARow() throws Exception {
    replies.put("RCPT", "550 5.1.1 no");

    try (Mailer mailer = open(false, "tls: none", "limits: {max-in-flight: 1}")) {
      for (int mail = 0; mail < 1000; mail++) {
        assertThat(mailer.sendAnything()).isInstanceOf(Answer.TokenGone.class);
      }
    }
  }

  @Test
  void aServerThatHangsUpBeforeItsGreetingDoesNotKeepTheSlot() throws Exception {
    greets = false;

    try (Mailer mailer = open(false, "tls: none", "limits: {max-in-flight: 1, timeout: 200ms}")) {
      assertThatThrownBy(mailer::sendAnything).isInstanceOf(ExecutionException.class);
      assertThat(mailer.transport().hasRoom(Lane.EXPRESS)).isTrue();
    }
  }

  @Test
  void aServerThatFallsSilentDoesNotKeepTheConnection() throws Exception {
    replies.put("RCPT", SILENCE);

    try (Mailer mailer = open(false, "tls: none", "limits: {max-in-flight: 1, timeout: 2s}")) {
      assertThatThrownBy(mailer::sendAnything).isInstanceOf(ExecutionException.class);
      assertThat(mailer.transport().hasRoom(Lane.EXPRESS)).isTrue();
      replies.put("RCPT", "250 ok");
      assertThat(mailer.sendAnything()).isEqualTo(Answer.ACCEPTED);
    }
  }

  private Mailer open(boolean implicitTls, String smtp, String email) throws IOException {
    NetServerOptions options =
        new NetServerOptions()
            .setSsl(implicitTls)
            .setKeyCertOptions(KeyCertOptions.wrap(authority.serverIdentity()));
    int port =
        vertx
            .createNetServer(options)
            .connectHandler(this::serve)
            .listen(0, "127.0.0.1")
            .toCompletionStage()
            .toCompletableFuture()
            .join()
            .actualPort();
    return Mailer.open(vertx, folder, port, smtp, email);
  }

  private void serve(NetSocket socket) {
    if (!greets) {
      socket.close();
      return;
    }
    socket.handler(
        RecordParser.newDelimited(
            "\r\n", line -> answer(socket, line.toString().split(" ", -1)[0])));
    socket.write("220 ready\r\n");
  }

  private void answer(NetSocket socket, String command) {
    if (!socket.isSsl()) {
      heardInTheClear.add(command);
    }
    if (command.equals("QUIT")) {
      socket.end(Buffer.buffer("221 bye\r\n"));
      return;
    }
    String reply = command.equals("RSET") ? "250 ok" : replies.getOrDefault(command, SILENCE);
    if (!reply.equals(SILENCE)) {
      socket.write(reply + "\r\n");
    }
    if (command.equals("STARTTLS")) {
      socket.upgradeToSsl();
    }
  }
}
