package dev.belfry.system.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A backend on loopback that takes webhooks, and answers as a test tells it to. */
public final class Backend implements AutoCloseable {
  public record Call(String path, HttpHeaders headers, String body) {
    public JsonNode json() {
      return Documents.tree(body);
    }

    String id() {
      return headers.firstValue("webhook-id").orElseThrow();
    }

    String notificationId() {
      return json().at("/data/notificationId").asText();
    }
  }

  private final List<Call> calls = new CopyOnWriteArrayList<>();
  private final Map<String, Callable<Integer>> answers = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  public Backend(int port) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.setExecutor(threads);
    server.createContext("/", this::take);
    server.start();
  }

  /** The status for the calls at a path about one notification. All others get 204. */
  void answer(String path, String notificationId, Callable<Integer> status) {
    answers.put(path + notificationId, status);
  }

  List<Call> calls(String path, String notificationId) {
    return calls.stream()
        .filter(call -> call.path().equals(path) && call.notificationId().equals(notificationId))
        .toList();
  }

  public List<Call> await(String path, String notificationId, int count) {
    return Waiting.patiently()
        .until(() -> calls(path, notificationId), found -> found.size() >= count);
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void take(HttpExchange exchange) throws IOException {
    try (exchange) {
      Call call =
          new Call(
              exchange.getRequestURI().getPath(),
              HttpHeaders.of(exchange.getRequestHeaders(), (name, value) -> true),
              new String(exchange.getRequestBody().readAllBytes(), UTF_8));
      calls.add(call);
      exchange.getResponseHeaders().add("Location", "/elsewhere");
      exchange.sendResponseHeaders(
          answers.getOrDefault(call.path() + call.notificationId(), () -> 204).call(), -1);
    } catch (Exception e) {
      throw new IOException(e);
    }
  }
}
