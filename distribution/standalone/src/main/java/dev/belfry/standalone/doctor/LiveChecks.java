package dev.belfry.standalone.doctor;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.settings.Secret;
import dev.belfry.settings.Settings;
import dev.belfry.standalone.client.Query;
import dev.belfry.standalone.client.Remote;
import dev.belfry.standalone.client.Table;
import dev.belfry.standalone.exit.Failure;
import dev.belfry.standalone.instance.Health;
import dev.belfry.standalone.instance.Instance;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Asks a running instance what only it knows: its readiness, and what the providers have said. */
final class LiveChecks {
  private static final int LOOKS = 4;
  private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(2);

  private LiveChecks() {}

  static void run(Instance instance, Settings settings, Findings findings) {
    instance
        .management()
        .forEach(
            (name, origin) ->
                keepsWaitingFor(origin)
                    .ifPresentOrElse(
                        cause ->
                            findings.fault(
                                name + " is waiting for " + cause + ".",
                                "It goes on by itself once that is back. See what `up` prints."),
                        () -> findings.fine(name + " is ready")));
    Stream<Secret> keys =
        settings.adminKey() != null
            ? Stream.of(settings.adminKey())
            : settings.apps().values().stream().flatMap(app -> app.apiKey().stream().limit(1));
    keys.forEach(key -> askProviders(new Remote(instance.url(), key.value(), null), findings));
  }

  /** A probe gives its stores little time, so on a busy machine one failure proves nothing. */
  private static Optional<String> keepsWaitingFor(String origin) {
    Optional<String> cause = Health.waitingFor(origin);
    for (int look = 1; look < LOOKS && cause.isPresent(); look++) {
      LockSupport.parkNanos(BETWEEN_LOOKS.toNanos());
      cause = Health.waitingFor(origin);
    }
    return cause;
  }

  private static void askProviders(Remote belfry, Findings findings) {
    try {
      List<JsonNode> troubled =
          belfry
              .get(Query.of("/v1/providers"))
              .path("items")
              .valueStream()
              .filter(credential -> !credential.path("state").asText().equals("ok"))
              .toList();
      troubled.forEach(credential -> report(credential, findings));
      if (troubled.isEmpty()) {
        findings.fine("No provider is refusing a credential");
      }
    } catch (Failure e) {
      findings.fault(
          "It does not tell its credentials' state: " + e.getMessage(),
          "If the keys have changed since it started, start it again.");
    }
  }

  private static void report(JsonNode credential, Findings findings) {
    String state = Table.text(credential.path("state"));
    findings.fault(
        "%s/%s is %s: %s"
            .formatted(
                Table.text(credential.path("app")),
                Table.text(credential.path("provider")),
                state,
                Table.text(credential.path("detail"))),
        switch (state) {
          case "paused" -> "The provider refuses the credential. Replace it; sending then resumes.";
          case "braked" ->
              "The provider refuses many tokens. Check the topic, environment or Firebase project.";
          default -> "The provider fails or cannot be reached. Check the network and its status.";
        });
  }
}
