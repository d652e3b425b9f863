package dev.belfry.stores;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A Redis server in a child process. It saves when it stops, so a restart finds a warm cache. */
public final class Redis extends ProcessStore {
  private static final String URL = "BELFRY_REDIS_URL";

  Redis(Path folder) {
    super("Redis", folder, Child.Signal.TERM);
  }

  @Override
  public Map<String, String> settings() {
    return Map.of(URL, "redis://:" + password() + "@127.0.0.1:" + port());
  }

  /** Deletes every key. */
  public void empty() {
    empty(settings());
  }

  /** Deletes every key of the embedded Redis that those settings point at. */
  public static void empty(Map<String, String> settings) {
    URI url = URI.create(requireNonNull(settings.get(URL)));
    try {
      String answer = ask(url.getPort(), url.getUserInfo().substring(1), "FLUSHALL");
      if (!answer.equals("+OK")) {
        throw new IOException("Redis answered " + answer);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  List<String> prepare() throws IOException {
    Path file = folder().resolve("redis.conf");
    Folders.writePrivate(
        file,
        """
        bind 127.0.0.1
        port %s
        requirepass %s
        save 3600 1
        stop-writes-on-bgsave-error no
        rdbcompression no
        """
            .formatted(port(), password()));
    return List.of(Binaries.redis(folder()).toString(), file.toString());
  }

  @Override
  boolean serves() throws IOException {
    return ask(port(), password(), "PING").equals("+PONG");
  }

  private static String ask(int port, String password, String command) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(10_000);
      String request = "AUTH " + password + "\r\n" + command + "\r\n";
      socket.getOutputStream().write(request.getBytes(UTF_8));
      BufferedReader answers =
          new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      answers.readLine();
      return String.valueOf(answers.readLine());
    }
  }
}
