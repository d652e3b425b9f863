package dev.belfry.standalone.up;

import dev.belfry.settings.BadSetting;
import dev.belfry.standalone.exit.Exit;
import dev.belfry.stores.CannotStart;
import dev.belfry.stores.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Set;

/**
 * Where an instance listens.
 *
 * @param managementPorts one for each process that runs services
 */
record Listening(String host, int port, List<Integer> managementPorts) {
  private static final int LAST_PORT = 65_535;

  InetAddress address() {
    try {
      return InetAddress.getAllByName(host)[0];
    } catch (UnknownHostException e) {
      throw new BadSetting("belfry.http.host", "is not an address of this machine");
    }
  }

  /** The origin at which this machine reaches one of the ports. */
  String origin(int port) {
    String reachable = address().isAnyLocalAddress() ? "127.0.0.1" : host;
    return "http://" + (reachable.contains(":") ? "[" + reachable + "]" : reachable) + ":" + port;
  }

  /** Fails now, naming the option, rather than after the stores have started. */
  static void claim(String option, InetAddress address, int port, Set<Integer> claimed) {
    if (port < 1 || port > LAST_PORT) {
      throw Exit.BAD_INPUT.because(option + " must be from 1 to " + LAST_PORT + ", not " + port);
    }
    if (!claimed.add(port)) {
      throw Exit.BAD_INPUT.because(
          option + " needs a port of its own; " + port + " is given twice");
    }
    try {
      Ports.tryToListen(address, port);
    } catch (IOException e) {
      throw new CannotStart(
          "Port %s is taken or not allowed on %s (%s). Free it, or choose another with %s."
              .formatted(port, address.getHostAddress(), e.getMessage(), option),
          e);
    }
  }
}
