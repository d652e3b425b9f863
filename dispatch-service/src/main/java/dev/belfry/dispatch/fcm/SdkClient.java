package dev.belfry.dispatch.fcm;

import com.google.api.client.json.gson.GsonFactory;
import com.google.firebase.FirebaseApp;
import com.google.firebase.FirebaseOptions;
import com.google.firebase.messaging.FirebaseMessaging;
import com.google.firebase.messaging.FirebaseMessagingException;
import com.google.firebase.messaging.Message;
import dev.belfry.dispatch.transport.HttpCalls.Reply;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.vertx.core.Future;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Sends with Google's firebase-admin, which blocks a thread for each request. */
final class SdkClient implements FcmClient {
  private static final int IDLE_SECONDS = 30;

  private final SdkHttp http = new SdkHttp();
  private final FirebaseApp app;
  private final FirebaseMessaging messaging;
  private final ThreadPoolExecutor threads;

  SdkClient(String project, int mostInFlight) {
    // Whatever is left out here, the SDK would look for in the environment.
    FirebaseOptions options =
        FirebaseOptions.builder()
            .setProjectId(project)
            .setCredentials(http.credentials())
            .setHttpTransport(http)
            .setJsonFactory(GsonFactory.getDefaultInstance())
            .build();
    // The SDK keeps its apps by name, and a new key's client overlaps with the old one's.
    this.app = FirebaseApp.initializeApp(options, "belfry-" + UUID.randomUUID());
    this.messaging = FirebaseMessaging.getInstance(app);
    // The engine keeps to the same number, so the queue stays all but empty.
    this.threads =
        new ThreadPoolExecutor(
            mostInFlight,
            mostInFlight,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            new DefaultThreadFactory("belfry-fcm-sdk", true));
    threads.allowCoreThreadTimeOut(true);
  }

  @Override
  public Prepared prepare(String body) {
    return prepare(SdkMessages.of(body), false);
  }

  /** FCM checks the message and the credential as for a send, and delivers nothing. */
  Prepared dryRun(Message message) {
    return prepare(message, true);
  }

  @Override
  public void close() {
    threads.shutdown();
    app.delete();
  }

  private Prepared prepare(Message message, boolean dryRun) {
    return (over, authorization, wanted) -> {
      CompletableFuture<Reply> reply = new CompletableFuture<>();
      SdkHttp.Call call = new SdkHttp.Call(over, authorization, wanted, reply);
      try {
        threads.execute(() -> http.during(call, () -> send(message, dryRun, reply)));
      } catch (RejectedExecutionException closed) {
        reply.completeExceptionally(closed);
      }
      return Future.fromCompletionStage(reply);
    };
  }

  private void send(Message message, boolean dryRun, CompletableFuture<Reply> reply) {
    try {
      messaging.send(message, dryRun);
    } catch (FirebaseMessagingException | RuntimeException | LinkageError e) {
      // If FCM has answered, that stands: the SDK's exception says less than the reply does.
      reply.completeExceptionally(e);
    }
  }
}
