package dev.belfry.simulator.wire;

/** What a server hands its connections and requests to. */
public interface Endpoint {
  void handle(Exchange exchange);

  /** The stream limit in a new HTTP/2 connection's first SETTINGS frame. */
  default int initialStreams() {
    return 100;
  }

  default void opened(Connection connection) {}

  /** A client opened a stream beyond the announced limit. */
  default void streamRefused() {}
}
