package dev.belfry.dispatch.apns;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.eatthepath.pushy.apns.ApnsClient;
import com.eatthepath.pushy.apns.ApnsPushNotification;
import com.eatthepath.pushy.apns.PushNotificationResponse;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.kit.failures.Causes;
import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * One lane's connections to APNs, each a pushy client of its own. Pushy cannot withdraw a request,
 * and backs off for minutes when it cannot connect, so a connection in doubt is replaced whole.
 *
 * <p>All of it runs on one event loop, where pushy writes without a hand-over between threads.
 */
final class Connections {
  /** Another connection is opened once each has this many requests. */
  private static final int COMFORTABLE = 500;

  /** One that has accepted nothing for this long is replaced when it denies a push. */
  private static final long FRUITLESS = Duration.ofSeconds(10).toNanos();

  /** So many streams may stay taken for good on a connection that otherwise answers. */
  private static final int MOST_ABANDONED = 50;

  /** One push on its way, and where its answer goes. */
  record Push(
      ApnsPushNotification notification, boolean mainTopic, CompletableFuture<Answer> answer) {}

  private final ApnsKeys keys;
  private final EventLoopGroup loop;
  private final List<Connection> open = new ArrayList<>();
  private boolean closed;

  Connections(ApnsKeys keys, EventLoopGroup loop) {
    this.keys = keys;
    this.loop = loop;
  }

  void send(List<Push> pushes) {
    loop.execute(() -> pushes.forEach(push -> send(push, true)));
  }

  void close() {
    loop.execute(
        () -> {
          closed = true;
          List.copyOf(open).forEach(Connection::retire);
        });
  }

  private void send(Push push, boolean first) {
    try {
      if (!push.answer().isDone()) {
        leastBusy().send(push, first);
      }
    } catch (SSLException | RuntimeException e) {
      push.answer().completeExceptionally(e);
    }
  }

  private Connection leastBusy() throws SSLException {
    if (closed) {
      throw new IllegalStateException("The key has been replaced");
    }
    for (Connection connection : open) {
      if (connection.awaited < COMFORTABLE) {
        return connection;
      }
    }
    if (open.size() < keys.account().connections()) {
      open.add(new Connection());
    }
    return Collections.min(open, Comparator.comparingInt(connection -> connection.awaited));
  }

  private final class Connection extends ConnectFailures {
    private final ApnsClient client;
    private int awaited;
    private int abandoned;
    private long answers;
    private long lastAccepted = System.nanoTime();
    private boolean retired;
    private boolean shut;

    /** Why it could not connect. Pushy tells only the first of the pushes that waited. */
    private @Nullable Throwable cause;

    Connection() throws SSLException {
      client = keys.client().setEventLoopGroup(loop).setMetricsListener(this).build();
    }

    void send(Push push, boolean first) {
      awaited++;
      long answersBefore = answers;
      var reply = client.sendNotification(push.notification());
      var unusedReply =
          reply.handle(
              (response, failure) -> {
                ended(push, first, response, failure);
                return null;
              });
      var unusedDeadline =
          push.answer()
              .exceptionally(
                  failure -> {
                    loop.execute(() -> abandon(reply, answersBefore));
                    return null;
                  });
    }

    /**
     * Its stream stays taken for good. If nothing else was answered, the connection may be dead.
     */
    private void abandon(CompletableFuture<?> reply, long answersBefore) {
      if (!reply.isDone()) {
        if (++abandoned > MOST_ABANDONED || answers == answersBefore) {
          retire();
        }
        reply.cancel(false);
      }
    }

    private void ended(
        Push push,
        boolean first,
        @Nullable PushNotificationResponse<?> response,
        @Nullable Throwable failure) {
      awaited--;
      answers += response == null ? 0 : 1;
      if (response == null) {
        failed(push, requireNonNull(failure));
      } else if (response.isAccepted()) {
        lastAccepted = System.nanoTime();
        push.answer().complete(Answer.ACCEPTED);
      } else {
        refused(push, first, response);
      }
      if (retired && awaited == 0) {
        shut();
      }
    }

    private void failed(Push push, Throwable failure) {
      if (cause == null && !(failure instanceof IllegalStateException)) {
        cause = failure;
      }
      if (shut) {
        loop.execute(() -> unreachable(push, requireNonNullElse(cause, failure)));
      } else {
        push.answer().completeExceptionally(failure);
      }
    }

    private void unreachable(Push push, Throwable why) {
      if (ApnsAnswers.blamesCertificate(why)) {
        push.answer().complete(new Answer.Misconfigured(Causes.describe(why)));
      } else {
        push.answer().completeExceptionally(why);
      }
    }

    private void refused(Push push, boolean first, PushNotificationResponse<?> response) {
      String reason = response.getRejectionReason().orElse(null);
      if (ApnsAnswers.blamesConnection(reason)) {
        retire();
        if (first) {
          Connections.this.send(push, false);
          return;
        }
      }
      Instant since = response.getTokenInvalidationTimestamp().orElse(null);
      Answer answer =
          ApnsAnswers.classify(response.getStatusCode(), reason, since, push.mainTopic());
      if (answer instanceof Answer.Misconfigured
          || (answer instanceof Answer.Denied && System.nanoTime() - lastAccepted > FRUITLESS)) {
        // APNs ties a connection to what the key allowed at its first push.
        retire();
      }
      push.answer().complete(answer);
    }

    @Override
    public void handleConnectionCreationFailed(ApnsClient failed) {
      cause = null;
      retire();
      shut();
    }

    /** Takes no more pushes, and closes after the last answer. */
    void retire() {
      retired = true;
      open.remove(this);
      if (awaited == 0) {
        shut();
      }
    }

    private void shut() {
      if (!shut) {
        shut = true;
        var unused = client.close();
      }
    }
  }
}
