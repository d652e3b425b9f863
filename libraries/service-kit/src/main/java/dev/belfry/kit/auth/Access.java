package dev.belfry.kit.auth;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Texts;
import dev.belfry.kit.http.Holdings;
import dev.belfry.kit.http.Party;
import dev.belfry.kit.http.Problem;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import jakarta.enterprise.context.RequestScoped;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the current request may touch. Every route begins by asking for the access it needs. */
@RequestScoped
public class Access {
  private final Settings settings;
  private final CurrentVertxRequest request;

  Access(Settings settings, CurrentVertxRequest request) {
    this.settings = settings;
    this.request = request;
  }

  public Caller caller() {
    return Identification.callerOf(request.getCurrent());
  }

  /** Whose share of the process the request uses. */
  public Party party() {
    return Holdings.of(request.getCurrent()).party();
  }

  /** The caller's app, whoever they are. The route must itself keep a user to their own things. */
  public App app() {
    Caller who = caller();
    if (who instanceof Caller.Backend backend) {
      return backend.app();
    }
    if (who instanceof Caller.User user) {
      return user.app();
    }
    App named = ((Caller.Admin) who).named();
    return named != null ? named : Authenticator.app(settings, null);
  }

  /** The user, if the caller is one. */
  public @Nullable String user() {
    return caller() instanceof Caller.User user ? user.user() : null;
  }

  /** Lets in the app's API key and the admin key. */
  public App asBackend() {
    if (user() != null) {
      throw Problem.about("Authorization", 403, "This needs the app's API key, not a user's token");
    }
    return app();
  }

  /** Lets in those and the user themselves, and checks that {@code user} is a valid id. */
  public App forUser(String user) {
    Texts.name("user", user);
    String self = user();
    if (self != null && !self.equals(user)) {
      throw Problem.about("user", 403, "A user's token can act only on that user");
    }
    return app();
  }

  /** The user that a query or body names, or else the caller if they are one. */
  public String namedUser(@Nullable String named) {
    String user = named != null ? named : user();
    if (user == null) {
      throw new InvalidInput("user", "is required");
    }
    forUser(user);
    return user;
  }

  /** The one app that a backend's listing covers; empty for all, if the admin names none. */
  public Optional<App> backendScope() {
    return caller() instanceof Caller.Admin admin
        ? Optional.ofNullable(admin.named())
        : Optional.of(asBackend());
  }
}
