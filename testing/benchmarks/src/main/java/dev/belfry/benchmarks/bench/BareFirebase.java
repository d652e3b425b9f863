package dev.belfry.benchmarks.bench;

import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.firebase.FirebaseApp;
import com.google.firebase.FirebaseOptions;
import com.google.firebase.internal.ApacheHttp2Transport;
import com.google.firebase.messaging.FirebaseMessaging;
import com.google.firebase.messaging.FirebaseMessagingException;
import com.google.firebase.messaging.Message;
import com.google.firebase.messaging.Notification;
import dev.belfry.benchmarks.sink.Arrivals;
import dev.belfry.benchmarks.sink.Tokens;
import java.util.List;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.apache.hc.client5.http.HttpRoute;
import org.apache.hc.core5.http.HttpHost;

/** The baseline for FCM: the SDK's {@code sendEach}, with every default but where it connects. */
final class BareFirebase implements AutoCloseable {
  private static final int MOST_PER_CALL = 500;

  private final Rig rig;
  private final FirebaseApp app;

  BareFirebase(Rig rig) {
    this.rig = rig;
    // The SDK has no setting for its URL or its trust, so every route leads to the sink.
    SSLContext.setDefault(rig.authority.clientContext());
    HttpRoute toSink =
        new HttpRoute(new HttpHost("https", "127.0.0.1", rig.sink.port()), null, true);
    var client =
        ApacheHttp2Transport.defaultHttpAsyncClientBuilder()
            .setRoutePlanner((host, context) -> toSink)
            .build();
    this.app =
        FirebaseApp.initializeApp(
            FirebaseOptions.builder()
                .setProjectId("sink")
                .setCredentials(
                    GoogleCredentials.create(
                        AccessToken.newBuilder().setTokenValue("unchecked").build()))
                .setHttpTransport(new ApacheHttp2Transport(client))
                .build(),
            "bench");
  }

  double perSecond() throws FirebaseMessagingException {
    int count = rig.users / 20;
    List<Message> messages = IntStream.range(0, count).mapToObj(BareFirebase::message).toList();
    Arrivals arrivals = rig.sink.expect(0, count);
    long began = System.nanoTime();
    for (int from = 0; from < count; from += MOST_PER_CALL) {
      FirebaseMessaging.getInstance(app)
          .sendEach(messages.subList(from, Math.min(count, from + MOST_PER_CALL)));
    }
    double rate = Rig.perSecond(count, began);
    rig.sink.settle(arrivals, count);
    return rate;
  }

  @Override
  public void close() {
    app.delete();
  }

  @SuppressWarnings("deprecation") // Registration tokens are what most apps still hold.
  private static Message message(int device) {
    return Message.builder()
        .setToken(Tokens.fcm(device))
        .setNotification(Notification.builder().setTitle(Chat.TITLE).setBody(Chat.BODY).build())
        .putAllData(Chat.data(Chat.newId()))
        .build();
  }
}
