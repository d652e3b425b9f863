package dev.belfry.stores;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Finds free ports. */
public final class Ports {
  /** Below the range that systems use for outgoing connections, which could take a port from us. */
  private static final int FIRST = 12_000;

  private static final int LAST = 32_000;
  private static final Set<Integer> HANDED_OUT = ConcurrentHashMap.newKeySet();

  private Ports() {}

  /** A loopback port that is free now, and that this JVM has not been given before. */
  public static int free() {
    return ThreadLocalRandom.current()
        .ints(1000, FIRST, LAST)
        .filter(port -> HANDED_OUT.add(port) && isFree(port))
        .findFirst()
        .orElseThrow(() -> new CannotStart("No port is free from " + FIRST + " to " + LAST));
  }

  public static boolean isFree(int port) {
    try {
      tryToListen(InetAddress.getLoopbackAddress(), port);
      return true;
    } catch (IOException taken) {
      return false;
    }
  }

  /** Throws what a server would meet at that address. */
  public static void tryToListen(InetAddress address, int port) throws IOException {
    try (ServerSocket socket = new ServerSocket()) {
      socket.setReuseAddress(true);
      socket.bind(new InetSocketAddress(address, port));
    }
  }
}
