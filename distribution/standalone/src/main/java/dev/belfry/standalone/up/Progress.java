package dev.belfry.standalone.up;

import dev.belfry.standalone.demo.Demo;
import dev.belfry.standalone.instance.DataFolder;
import dev.belfry.standalone.instance.Instance;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** What {@code up} tells the person who waits for it. */
final class Progress {
  private static final Duration QUIET = Duration.ofSeconds(10);

  private volatile long lastSaid = System.nanoTime();

  void say(String line) {
    lastSaid = System.nanoTime();
    double seconds = ManagementFactory.getRuntimeMXBean().getUptime() / 1000.0;
    System.out.printf(Locale.ROOT, "[%4.1f s] %s%n", seconds, line);
  }

  void stillWaiting(String what) {
    if (System.nanoTime() - lastSaid > QUIET.toNanos()) {
      say("Waiting for " + what);
    }
  }

  /** The last line is the one that scripts wait for, so all the rest comes before it. */
  void ready(Instance instance, Path data) {
    say("The services answer and their consumers have joined");
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Data", data.toString());
    facts.put("Kafka", instance.kafka());
    instance
        .management()
        .forEach((name, origin) -> facts.put("Metrics of " + name, origin + "/q/metrics"));
    facts.put("API reference", instance.url() + "/docs/");
    Instance.Keys keys = instance.demo();
    facts.put(
        "Console", instance.url() + "/console" + (keys == null ? "" : "#key=" + keys.adminKey()));
    if (keys != null) {
      facts.put("App", Demo.APP + ", wired to the simulator");
      facts.put("API key", keys.apiKey());
      facts.put("Admin key", keys.adminKey());
      facts.put("User-token secret", keys.userTokenSecret());
      boolean usual = data.equals(new DataFolder().path());
      String command = quoted(System.getProperty("belfry.command", "belfry"));
      facts.put("Try", command + " demo" + (usual ? "" : " --data " + quoted(data.toString())));
    }
    int width = facts.keySet().stream().mapToInt(String::length).max().orElseThrow();
    StringBuilder text = new StringBuilder("\n");
    facts.forEach(
        (name, value) ->
            text.append("  " + name + ":" + " ".repeat(width - name.length() + 1) + value + "\n"));
    System.out.println(text + "\nBelfry is ready at " + instance.url());
  }

  private static String quoted(String word) {
    return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
