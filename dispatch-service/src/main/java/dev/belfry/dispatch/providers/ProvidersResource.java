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
  private final CredentialSenders lines;
  private final CredentialProblems troubles;

  ProvidersResource(Access access, CredentialSenders lines, CredentialProblems troubles) {
    this.access = access;
    this.lines = lines;
    this.troubles = troubles;
  }

  @GET
  public Page<CredentialState> list() {
    Optional<String> app = access.backendScope().map(App::name);
    Map<String, Condition> elsewhere = troubles.elsewhere();
    return new Page<>(
        lines.all().stream()
            .filter(line -> app.map(line.credential().app()::equals).orElse(true))
            .sorted(Comparator.comparing(line -> line.credential().name()))
            .map(line -> describe(line, elsewhere))
            .toList(),
        null);
  }

  private static CredentialState describe(CredentialSender line, Map<String, Condition> elsewhere) {
    Credential credential = line.credential();
    Condition condition =
        line.condition().worseOf(elsewhere.getOrDefault(credential.name(), Condition.WELL));
    return new CredentialState(
        credential.app(),
        credential.provider(),
        credential.environment(),
        condition.state(),
        condition.detail(),
        condition.since(),
        line.expiry().orElse(null),
        line.keyFileProblem(),
        line.inFlight(),
        line.backlog());
  }
}
