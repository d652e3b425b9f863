package dev.belfry.dispatch.providers;

import dev.belfry.contract.Environment;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.engine.CredentialSender;
import dev.belfry.dispatch.engine.CredentialSenders;
import dev.belfry.dispatch.protection.Condition;
import dev.belfry.dispatch.protection.State;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Page;
import dev.belfry.settings.App;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Each credential's state. */
@Path("/v1/providers")
@Produces(MediaType.APPLICATION_JSON)
public class ProvidersResource {
  /** One credential. Only {@code inFlight} and {@code keyFileProblem} are this replica's alone. */
  public record CredentialState(
      String app,
      Provider provider,
      @Nullable Environment environment,
      State state,
      @Nullable String detail,
      @Nullable Instant since,
      @Nullable Instant expiresAt,
      @Nullable String keyFileProblem,
      int inFlight,
      long backlog) {}

  private final Access access;
  private final CredentialSenders senders;
  private final CredentialProblems problems;

  ProvidersResource(Access access, CredentialSenders senders, CredentialProblems problems) {
    this.access = access;
    this.senders = senders;
    this.problems = problems;
  }

  @GET
  public Page<CredentialState> list() {
    Optional<String> app = access.backendScope().map(App::name);
    Map<String, Condition> elsewhere = problems.elsewhere();
    return new Page<>(
        senders.all().stream()
            .filter(sender -> app.map(sender.credential().app()::equals).orElse(true))
            .sorted(Comparator.comparing(sender -> sender.credential().name()))
            .map(sender -> describe(sender, elsewhere))
            .toList(),
        null);
  }

  private static CredentialState describe(
      CredentialSender sender, Map<String, Condition> elsewhere) {
    Credential credential = sender.credential();
    Condition condition =
        sender.condition().worseOf(elsewhere.getOrDefault(credential.name(), Condition.WELL));
    return new CredentialState(
        credential.app(),
        credential.provider(),
        credential.environment(),
        condition.state(),
        condition.detail(),
        condition.since(),
        sender.expiry().orElse(null),
        sender.keyFileProblem(),
        sender.inFlight(),
        sender.backlog());
  }
}
