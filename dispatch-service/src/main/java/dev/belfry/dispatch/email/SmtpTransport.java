package dev.belfry.dispatch.email;

import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Limits;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import io.vertx.core.AsyncResult;
import io.vertx.core.Context;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.ext.mail.MailClient;
import io.vertx.ext.mail.MailConfig;
import io.vertx.ext.mail.MailMessage;
import io.vertx.ext.mail.MailResult;
import io.vertx.ext.mail.SMTPException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Hands emails to the mail server, one at a time on each connection. */
final class SmtpTransport implements Transport {
  private static final int LONGEST_LINE = 990;

  /** The client's own timeout is for each step of a mail, and a mail has several. */
  private static final int TIMEOUTS_PER_MAIL = 3;

  /**
   * The client is used on this alone. Its pool drops a mail without a word if one thread asks for a
   * connection while another closes the last.
   */
  private final Context loop;

  private final MailClient client;
  private final int connections;
  private final long giveUpMillis;
  private final EmailMessages messages;

  /** A mail cannot be withdrawn, so it counts until it ends, even past the engine's deadline. */
  private final AtomicInteger underWay = new AtomicInteger();

  SmtpTransport(Vertx vertx, MailConfig config, Limits limits, EmailMessages messages) {
    // The pool's cleaner runs on the context of the thread that creates it, which is this one.
    this.loop = vertx.getOrCreateContext();
    this.client = MailClient.create(vertx, config);
    this.connections = limits.maxInFlight();
    this.giveUpMillis = TIMEOUTS_PER_MAIL * limits.timeout().toMillis();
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
    // The client never reports a connection that closes before the server's greeting.
    loop.runOnContext(
        started ->
            client
                .sendMail(mail)
                .timeout(giveUpMillis, TimeUnit.MILLISECONDS)
                .onComplete(result -> end(result, answer)));
    return answer;
  }

  private void end(AsyncResult<MailResult> result, CompletableFuture<Answer> answer) {
    underWay.decrementAndGet();
    if (result.succeeded()) {
      answer.complete(Answer.ACCEPTED);
    } else if (result.cause() instanceof SMTPException refusal) {
      answer.complete(
          SmtpAnswers.to(step(refusal), refusal.getReplyCode(), refusal.getReplyMessage()));
    } else {
      answer.completeExceptionally(result.cause());
    }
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
    loop.runOnContext(closing -> client.close());
  }
}
