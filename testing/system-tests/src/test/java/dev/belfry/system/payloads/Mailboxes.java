package dev.belfry.system.payloads;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Waiting;
import jakarta.mail.MessagingException;
import jakarta.mail.Multipart;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The mail server that an instance sends to. It starts at first use and ends with the JVM. */
public record Mailboxes(GreenMail server) {
  private static final Map<Integer, Mailboxes> BY_PORT = new ConcurrentHashMap<>();

  public static Mailboxes of(Belfry belfry) {
    return BY_PORT.computeIfAbsent(belfry.port("smtp"), Mailboxes::start);
  }

  private static Mailboxes start(int port) {
    ServerSetup setup = new ServerSetup(port, "127.0.0.1", ServerSetup.PROTOCOL_SMTP);
    setup.setServerStartupTimeout(Waiting.PATIENCE.toMillis());
    GreenMail server = new GreenMail(setup);
    server.start();
    return new Mailboxes(server);
  }

  public List<MimeMessage> mailFor(String address) {
    return server
        .findReceivedMessages(user -> user.getEmail().equalsIgnoreCase(address), mail -> true)
        .toList();
  }

  public MimeMessage await(String address) {
    return Waiting.patiently().until(() -> mailFor(address), mail -> !mail.isEmpty()).get(0);
  }

  public static String text(MimeMessage mail) throws IOException, MessagingException {
    return ((Multipart) mail.getContent()).getBodyPart(0).getContent().toString();
  }

  public static String html(MimeMessage mail) throws IOException, MessagingException {
    return ((Multipart) mail.getContent()).getBodyPart(1).getContent().toString();
  }
}
