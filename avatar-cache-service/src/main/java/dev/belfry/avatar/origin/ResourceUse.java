package dev.belfry.avatar.origin;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How much of one bounded resource each app, and each of an app's hosts, holds. Not thread-safe.
 */
final class ResourceUse {
  /** A host as one app uses it. Apps that share a host do not share its limits. */
  record Host(String app, String name) {}

  private final Map<String, Integer> byApp = new HashMap<>();
  private final Map<Host, Integer> byHost = new HashMap<>();
  private int all;

  int all() {
    return all;
  }

  int ofApp(Host host) {
    return byApp.getOrDefault(host.app(), 0);
  }

  int of(Host host) {
    return byHost.getOrDefault(host, 0);
  }

  void add(Host host, int step) {
    all += step;
    byApp.merge(host.app(), step, ResourceUse::sum);
    byHost.merge(host, step, ResourceUse::sum);
  }

  private static @Nullable Integer sum(Integer held, Integer step) {
    return held + step == 0 ? null : held + step;
  }
}
