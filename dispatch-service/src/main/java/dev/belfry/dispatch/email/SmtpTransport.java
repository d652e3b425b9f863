package dev.belfry.dispatch.email;

import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import io.vertx.core.MultiMap;
import io.vertx.ext.mail.MailClient;
import io.vertx.ext.mail.MailMessage;
import io.vertx.ext.mail.SMTPException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Hands emails to the mail server, one at a time on each connection. */
final class SmtpTransport implements Transport {
  private static final int LONGEST_LINE = 990;

  private final MailClient client;
  private final int connections;
  private final EmailMessages messages;

  /** A mail cannot be withdrawn, so it counts until it ends, even past the engine's deadline. */
  private final AtomicInteger underWay = new AtomicInteger();

  SmtpTransport(MailClient client, int connections, EmailMessages messages) {
    this.client = client;
    this.connections = connections;
    this.messages = messages;
  }

  @Override
  public boolean hasRoom(Lane lane) {
    return underWay.get() < connections;
  }

  @Override
  public List<CompletableFuture<Answer>> send(List<Delivery> deliveries, Instant now) {
    return deliveries.stream().map(this::send).toList();
  }

  private CompletableFuture<Answer> send(Delivery delivery) {
    Rendered email = messages.render(delivery);
    MailMessage mail =
        new MailMessage()
            .setFrom(messages.from().address())
            .setTo(delivery.device().address().token())
            .setHeaders(MultiMap.caseInsensitiveMultiMap().addAll(email.headers()))
            .setText(part(email.body().path("text").textValue()))
            .setHtml(part(email.body().path("html").textValue()));
    CompletableFuture<Answer> answer = new CompletableFuture<>();
    underWay.incrementAndGet();
    client
        .sendMail(mail)
        .onComplete(
            result -> {
              underWay.decrementAndGet();
              if (result.succeeded()) {
                answer.complete(Answer.ACCEPTED);
              } else if (result.cause() instanceof SMTPException refusal) {
                answer.complete(
                    SmtpAnswers.to(
                        step(refusal), refusal.getReplyCode(), refusal.getReplyMessage()));
              } else {
                answer.completeExceptionally(result.cause());
              }
            });
    return answer;
  }

  /**
   * The client wraps long lines only in a part that it must encode, so a part of pure ASCII with a
   * line too long for SMTP gets a no-break space at its end.
   */
  private static @Nullable String part(@Nullable String text) {
    if (text == null) {
      return null;
    }
    String lines = text.replace("\r\n", "\n").replace('\r', '\n');
    boolean unwrapped =
        JsonText.bytes(lines) == lines.length()
            && lines.lines().anyMatch(line -> line.length() > LONGEST_LINE);
    return unwrapped ? lines + "\u00a0" : lines;
  }

  /** The client tells the step only in the words that it puts before the server's reply. */
  private static SmtpAnswers.Step step(SMTPException refusal) {
    String words = String.valueOf(refusal.getMessage());
    if (words.startsWith("recipient address")) {
      return SmtpAnswers.Step.RECIPIENT;
    }
    return words.startsWith("sending data") || words.startsWith("DATA command")
        ? SmtpAnswers.Step.CONTENT
        : SmtpAnswers.Step.SESSION;
  }

  @Override
  public void close() {
    client.close();
  }
}
