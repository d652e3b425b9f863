package dev.belfry.benchmarks.bench;

import com.eatthepath.pushy.apns.ApnsClient;
import com.eatthepath.pushy.apns.ApnsClientBuilder;
import com.eatthepath.pushy.apns.auth.ApnsSigningKey;
import com.eatthepath.pushy.apns.util.SimpleApnsPayloadBuilder;
import com.eatthepath.pushy.apns.util.SimpleApnsPushNotification;
import dev.belfry.benchmarks.sink.Arrivals;
import dev.belfry.benchmarks.sink.Tokens;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.interfaces.ECPrivateKey;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;

/** The baseline: pushy sends a payload that is already rendered, and nothing is stored. */
final class BarePushy implements AutoCloseable {
  private static final int IN_FLIGHT = 1000;

  private final Rig rig;
  private final ApnsClient client;
  private final String[] tokens;
  private final String payload =
      new SimpleApnsPayloadBuilder()
          .setAlertTitle(Chat.TITLE)
          .setAlertBody(Chat.BODY)
          .setSound("dm.aiff")
          .setThreadId(Chat.THREAD)
          .addCustomProperty("data", Chat.data(Chat.newId()))
          .build();

  BarePushy(Rig rig) throws IOException, GeneralSecurityException {
    KeyPairGenerator keys = KeyPairGenerator.getInstance("EC");
    keys.initialize(256);
    this.rig = rig;
    this.tokens = IntStream.range(0, rig.users * 3).mapToObj(Tokens::apns).toArray(String[]::new);
    this.client =
        new ApnsClientBuilder()
            .setApnsServer("127.0.0.1", rig.sink.port())
            .setTrustedServerCertificateChain(rig.authority.caFile().toFile())
            .setSigningKey(
                new ApnsSigningKey(
                    "BENCHKEY01", "BENCHTEAM1", (ECPrivateKey) keys.generateKeyPair().getPrivate()))
            .build();
  }

  double perSecond() throws InterruptedException {
    Arrivals arrivals = rig.sink.expect(0, tokens.length);
    Semaphore room = new Semaphore(IN_FLIGHT);
    long began = System.nanoTime();
    for (String token : tokens) {
      room.acquire();
      var unused =
          client
              .sendNotification(new SimpleApnsPushNotification(token, "com.example.bench", payload))
              .whenComplete((response, failure) -> room.release());
    }
    room.acquire(IN_FLIGHT);
    double rate = Rig.perSecond(tokens.length, began);
    rig.sink.settle(arrivals, tokens.length);
    return rate;
  }

  @Override
  public void close() {
    client.close().join();
  }
}
