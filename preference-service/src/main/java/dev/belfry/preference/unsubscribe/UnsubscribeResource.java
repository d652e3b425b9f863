package dev.belfry.preference.unsubscribe;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.kit.auth.Open;
import dev.belfry.pipeline.unsubscribe.Subscription;
import dev.belfry.pipeline.unsubscribe.UnsubscribeLinks;
import dev.belfry.preference.choices.PreferencesRepository;
import dev.belfry.settings.CategorySettings;
import dev.belfry.settings.Settings;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The link in an email; its signature is its credential. A GET only asks, because mail scanners
 * open every link. A POST, from that page or from the mail client, turns the email off.
 */
@Open
@Path("/unsubscribe/{token}")
public class UnsubscribeResource {
  private final PreferencesRepository repository;
  private final Settings settings;
  private final UnsubscribeLinks links;

  UnsubscribeResource(PreferencesRepository repository, Settings settings) {
    this.repository = repository;
    this.settings = settings;
    this.links = UnsubscribeLinks.of(settings);
  }

  @GET
  public Response ask(@PathParam("token") String token) {
    return verify(token)
        .map(subscription -> UnsubscribePage.question(title(subscription)))
        .orElseGet(UnsubscribePage::unknownLink);
  }

  @POST
  public Response unsubscribe(
      @PathParam("token") String token, @QueryParam("scope") @Nullable String scope) {
    Subscription signed = verify(token).orElse(null);
    if (signed == null) {
      return UnsubscribePage.unknownLink();
    }
    Subscription ended =
        "all".equals(scope) ? new Subscription(signed.app(), signed.user(), null) : signed;
    ObjectNode patch = Json.object();
    String category = ended.category();
    ObjectNode level = category == null ? patch : patch.putObject("categories").putObject(category);
    level.putObject("channels").put("email", false);
    repository.patch(ended.app(), ended.user(), patch);
    return UnsubscribePage.done(title(ended));
  }

  private Optional<Subscription> verify(String token) {
    return links
        .verify(token)
        .filter(subscription -> settings.apps().containsKey(subscription.app()));
  }

  /** What the page calls the category; null for all email. */
  private @Nullable String title(Subscription subscription) {
    String category = subscription.category();
    if (category == null) {
      return null;
    }
    CategorySettings listed =
        requireNonNull(settings.apps().get(subscription.app())).categories().get(category);
    return listed == null ? category : requireNonNullElse(listed.title(), category);
  }
}
