package dev.belfry.standalone.status;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.standalone.client.History;
import dev.belfry.standalone.client.Query;
import dev.belfry.standalone.client.Remote;
import dev.belfry.standalone.client.Table;
import dev.belfry.standalone.client.Target;
import dev.belfry.standalone.exit.Exit;
import dev.belfry.standalone.instance.Health;
import dev.belfry.standalone.instance.Instance;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows the instance, one notification, or one user's notifications. */
@Command(
    name = "status",
    sortOptions = false,
    description = "Shows how Belfry is doing, or what became of a notification.")
public final class StatusCommand implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "ID", description = "A notification's id.")
  @Nullable String id;

  @Option(names = "--user", description = "Shows this user's outcomes, or latest notifications.")
  @Nullable String user;

  @Option(names = "--json", description = "Prints JSON.")
  boolean json;

  @Mixin Target target = new Target();

  @Override
  public Integer call() {
    Remote belfry = target.asOperator();
    if (id != null) {
      showNotification(belfry, id);
    } else if (user != null) {
      showUser(belfry, user);
    } else if (!showInstance(belfry)) {
      return Exit.FAILED.code();
    }
    return Exit.OK.code();
  }

  private void showNotification(Remote belfry, String id) {
    History history =
        History.find(belfry, id, user)
            .orElseThrow(
                () -> Exit.FAILED.because("This app's history has no notification with that id."));
    show(history.json(), history::print);
  }

  private void showUser(Remote belfry, String user) {
    JsonNode page = belfry.get(Query.of("/v1/notifications").with("user", user));
    show(
        page,
        () -> {
          page.path("items").forEach(item -> new History(item).print());
          if (page.path("items").isEmpty()) {
            System.out.println("This app's history has nothing for that user.");
          }
        });
  }

  /** Returns whether all is well. */
  private boolean showInstance(Remote belfry) {
    ObjectNode report = Json.object().put("url", belfry.origin());
    ArrayNode processes = report.putArray("processes");
    target
        .local()
        .map(Instance::management)
        .orElse(Map.of())
        .forEach(
            (name, origin) -> {
              Optional<String> waiting = Health.waitingFor(origin);
              processes
                  .addObject()
                  .put("process", name)
                  .put("ready", waiting.isEmpty())
                  .put("waitingFor", waiting.orElse(null));
            });
    boolean ready = processes.valueStream().allMatch(each -> each.path("ready").asBoolean());
    // Whatever a process waits for would fail these calls, and hide the cause.
    if (ready) {
      report.set("credentials", belfry.get(Query.of("/v1/providers")).path("items"));
      report.set("lastHour", belfry.get(Query.of("/v1/stats")).path("totals"));
    }
    show(report, () -> printInstance(report));
    return ready
        && report
            .path("credentials")
            .valueStream()
            .allMatch(each -> each.path("state").asText().equals("ok"));
  }

  private static void printInstance(JsonNode report) {
    System.out.println("Belfry at " + report.path("url").asText());
    Table.print(report.path("processes"), "process", "ready", "waitingFor");
    if (report.has("credentials")) {
      System.out.println("\nCredentials: " + report.path("credentials").size());
      Table.print(
          report.path("credentials"),
          "app",
          "provider",
          "environment",
          "state",
          "backlog",
          "expiresAt",
          "detail",
          "keyFileProblem");
      System.out.println("\nIn the last hour: " + Table.counts(report.path("lastHour")));
    }
  }

  private void show(JsonNode report, Runnable inWords) {
    if (json) {
      System.out.println(report.toPrettyString());
    } else {
      inWords.run();
    }
  }
}
