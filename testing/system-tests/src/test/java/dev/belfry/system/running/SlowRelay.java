package dev.belfry.system.running;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Passes connections on to another port of loopback, but none until some time after the first. */
final class SlowRelay implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();

  SlowRelay(int target, Duration delay) throws IOException {
    threads.execute(() -> accept(target, delay));
  }

  int port() {
    return server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
    threads.shutdownNow();
  }

  private void accept(int target, Duration delay) {
    try {
      Socket client = server.accept();
      TimeUnit.MILLISECONDS.sleep(delay.toMillis());
      while (true) {
        Socket near = client;
        Socket far = new Socket(InetAddress.getLoopbackAddress(), target);
        threads.execute(() -> copy(near, far));
        threads.execute(() -> copy(far, near));
        client = server.accept();
      }
    } catch (IOException | InterruptedException closed) {
      // The test is over.
    }
  }

  private static void copy(Socket from, Socket to) {
    try (from;
        to) {
      from.getInputStream().transferTo(to.getOutputStream());
    } catch (IOException hungUp) {
      // Both ends are closed now.
    }
  }
}
