package dev.belfry.simulator;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * How to start a simulator.
 *
 * @param directory where credentials are kept
 * @param host the name that its URLs carry
 * @param otherHosts further names and addresses for the server certificate
 * @param firstPort the first of seven ports in a row; 0 takes the last run's ports where they are
 *     free, and any free ones otherwise
 * @param keep how many requests the journal holds
 */
public record SimulatorOptions(
    Path directory,
    String bindAddress,
    String host,
    List<String> otherHosts,
    int firstPort,
    int keep) {
  static final String LOOPBACK = "127.0.0.1";
  static final int USUAL_KEEP = 50_000;

  public SimulatorOptions {
    if (firstPort < 0 || firstPort > 65_536 - Port.values().length) {
      throw new IllegalArgumentException("The port must be from 0 to 65529, not " + firstPort);
    }
    if (keep < 0) {
      throw new IllegalArgumentException("The number of requests to keep must not be negative");
    }
    directory = directory.toAbsolutePath();
    otherHosts = List.copyOf(otherHosts);
  }

  /** On loopback and free ports. */
  public static SimulatorOptions in(Path directory) {
    return new SimulatorOptions(directory, LOOPBACK, LOOPBACK, List.of(), 0, USUAL_KEEP);
  }

  public SimulatorOptions keeping(int requests) {
    return new SimulatorOptions(directory, bindAddress, host, otherHosts, firstPort, requests);
  }

  List<String> certificateHosts() {
    return Stream.concat(Stream.of(host, LOOPBACK, "::1", "localhost"), otherHosts.stream())
        .distinct()
        .toList();
  }
}
