package dev.belfry.standalone.instance;

import dev.belfry.contract.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.Optional;

/** Asks a process whether it is ready. */
public final class Health {
  private static final int TIMEOUT_MILLIS = 60_000;

  private Health() {}

  /** What the process waits for; empty once it serves and consumes. */
  public static Optional<String> waitingFor(String managementOrigin) {
    try {
      HttpURLConnection call =
          (HttpURLConnection)
              URI.create(managementOrigin + "/q/health/ready")
                  .toURL()
                  .openConnection(Proxy.NO_PROXY);
      call.setConnectTimeout(TIMEOUT_MILLIS);
      call.setReadTimeout(TIMEOUT_MILLIS);
      boolean ready = call.getResponseCode() == 200;
      try (InputStream body = ready ? call.getInputStream() : call.getErrorStream()) {
        byte[] report = body == null ? new byte[0] : body.readAllBytes();
        return ready
            ? Optional.empty()
            : Optional.of(Json.mapper().readTree(report).findPath("waitingFor").asText("start-up"));
      }
    } catch (IOException notListening) {
      return Optional.of("its process");
    }
  }
}
