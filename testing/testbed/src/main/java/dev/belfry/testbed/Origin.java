package dev.belfry.testbed;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A web server on loopback that serves one file at every path, as a picture's origin does. */
public final class Origin implements AutoCloseable {
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CountDownLatch open = new CountDownLatch(1);
  private final AtomicInteger requests = new AtomicInteger();

  private Origin(byte[] file) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(threads);
    server.createContext("/", exchange -> answer(exchange, file));
    server.start();
  }

  public static Origin serving(byte[] file) {
    Origin origin = holding(file);
    origin.release();
    return origin;
  }

  /** It answers nobody until {@link #release}. */
  public static Origin holding(byte[] file) {
    try {
      return new Origin(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void release() {
    open.countDown();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  public int requests() {
    return requests.get();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void answer(HttpExchange exchange, byte[] file) throws IOException {
    try (exchange) {
      requests.incrementAndGet();
      open.await();
      exchange.sendResponseHeaders(200, file.length);
      exchange.getResponseBody().write(file);
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }
}
