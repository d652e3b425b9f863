package dev.belfry.system.edge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;

/** A request exactly as written, which an HTTP client would tidy or finish. */
record RawCall(Socket socket) implements AutoCloseable {

  static RawCall begin(Belfry belfry, String line, String key, int length, String body) {
    URI url = URI.create(belfry.url());
    try {
      Socket socket = new Socket(url.getHost(), url.getPort());
      socket.setSoTimeout((int) Waiting.PATIENCE.toMillis());
      String head =
          "%s HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n";
      socket.getOutputStream().write((head.formatted(line, key, length) + body).getBytes(UTF_8));
      return new RawCall(socket);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static int status(Belfry belfry, String line, String key) throws IOException {
    try (RawCall call = begin(belfry, line, key, 0, "")) {
      return call.status();
    }
  }

  int status() throws IOException {
    return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
  }

  boolean answered() throws IOException {
    return socket.getInputStream().available() > 0;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
