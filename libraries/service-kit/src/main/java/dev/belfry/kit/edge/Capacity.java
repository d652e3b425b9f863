package dev.belfry.kit.edge;

import dev.belfry.kit.http.Shares;
import java.time.Duration;

/**
 * What one process has for all its callers. The threads add up to less than {@code
 * quarkus.thread-pool.max-threads}, so the probes always find one.
 *
 * @param memory bytes for requests in flight, waiting or not; a request beyond it is refused
 * @param largeBodies bytes for the bodies that outgrow what {@code memory} counts
 * @param verifiers threads that check JWTs against a JWKS
 * @param writers threads that have done with the database, and wait for a client to read
 * @param patience how long a request waits for its turn
 * @param stall how long a client may leave a body unsent or an answer unread
 */
record Capacity(
    Shares memory,
    Shares largeBodies,
    Shares verifiers,
    Shares database,
    Shares publishing,
    Shares transfers,
    Shares writers,
    Duration patience,
    Duration stall) {

  /** One app's requests get half of the connection pool, and the stages keep a quarter. */
  static Capacity of(int poolSize) {
    int connections = Math.max(2, Math.min(48, poolSize * 3 / 4));
    return new Capacity(
        new Shares(48 << 20, 1, 1 << 20),
        new Shares(24 << 20, 1, 0),
        new Shares(8, 1, 0),
        new Shares(connections, 2, Math.max(1, connections / 4)),
        new Shares(96, 2, 4),
        new Shares(12, 0.5, 1),
        new Shares(16, 1, 2),
        Duration.ofSeconds(30),
        Duration.ofSeconds(20));
  }
}
