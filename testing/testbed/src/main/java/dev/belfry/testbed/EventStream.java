package dev.belfry.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** An open stream of server-sent events. */
public final class EventStream implements AutoCloseable {
  /** One event. Its id is empty if it had none. */
  public record Event(String id, String type, String data) {
    public JsonNode json() {
      return Documents.tree(data);
    }
  }

  private final InputStream body;
  private final BlockingQueue<Optional<Event>> arrived = new LinkedBlockingQueue<>();

  EventStream(InputStream body) {
    this.body = body;
    Thread reader = new Thread(this::read, "event-stream");
    reader.setDaemon(true);
    reader.start();
  }

  /** Waits for the next event. */
  public Event next() {
    Waiting.until("a server-sent event", arrived::isEmpty, empty -> !empty);
    return arrived.remove().orElseThrow(() -> new AssertionError("The stream has ended"));
  }

  @Override
  public void close() {
    try {
      body.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void read() {
    BufferedReader lines = new BufferedReader(new InputStreamReader(body, UTF_8));
    Map<String, String> fields = new HashMap<>();
    try {
      for (String line; (line = lines.readLine()) != null; ) {
        if (line.isEmpty()) {
          emit(fields);
        } else {
          String[] field = line.split(": ?", 2);
          fields.merge(field[0], field.length > 1 ? field[1] : "", (a, b) -> a + "\n" + b);
        }
      }
    } catch (IOException closed) {
      // The reader is told of the end below, however it came.
    }
    arrived.add(Optional.empty());
  }

  private void emit(Map<String, String> fields) {
    String data = fields.get("data");
    if (data != null) {
      String type = fields.getOrDefault("event", "message");
      arrived.add(Optional.of(new Event(fields.getOrDefault("id", ""), type, data)));
    }
    fields.clear();
  }
}
