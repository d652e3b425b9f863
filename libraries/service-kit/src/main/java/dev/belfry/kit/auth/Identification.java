package dev.belfry.kit.auth;

import static java.util.Objects.requireNonNull;

import dev.belfry.kit.http.Party;
import io.vertx.ext.web.RoutingContext;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a request's credentials proved. A refusal is kept for the route, which may be open. */
public final class Identification {
  private static final String KEY = Identification.class.getName();

  private final Supplier<Caller> caller;
  private final Party party;

  private Identification(Supplier<Caller> caller, Party party) {
    this.caller = caller;
    this.party = party;
  }

  public static Identification of(
      Authenticator authenticator, @Nullable String authorization, @Nullable String app) {
    try {
      Caller caller = authenticator.authenticate(authorization, app);
      return new Identification(() -> caller, partyOf(caller));
    } catch (RuntimeException refusal) {
      return new Identification(
          () -> {
            throw refusal;
          },
          Party.STRANGERS);
    }
  }

  /** Throws the refusal for a stranger. */
  static Caller callerOf(RoutingContext request) {
    return requireNonNull(request.<Identification>get(KEY)).caller.get();
  }

  public void attachTo(RoutingContext request) {
    request.put(KEY, this);
  }

  public Party party() {
    return party;
  }

  private static Party partyOf(Caller caller) {
    if (caller instanceof Caller.User user) {
      return new Party(user.app().name(), user.user());
    }
    return caller instanceof Caller.Backend backend
        ? Party.backendOf(backend.app().name())
        : Party.OPERATOR;
  }
}
