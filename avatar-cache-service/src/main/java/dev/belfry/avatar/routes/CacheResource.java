package dev.belfry.avatar.routes;

import static java.util.Objects.requireNonNull;

import dev.belfry.avatar.cache.PictureCache;
import dev.belfry.avatar.cache.Usage;
import dev.belfry.avatar.links.LinkTable;
import dev.belfry.avatar.serving.Loader;
import dev.belfry.contract.Fields;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Values;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.guard.AddressRefused;
import dev.belfry.kit.guard.WebAddress;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.http.Problem;
import dev.belfry.pipeline.AvatarSource;
import dev.belfry.pipeline.avatars.AvatarLinks;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import io.smallrye.common.annotation.Blocking;
import io.vertx.core.Future;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.InputStream;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** What backends and operators can do with the cache. */
@Blocking
@Path("/v1/avatars")
@Produces(MediaType.APPLICATION_JSON)
public class CacheResource {
  private final Access access;
  private final Bodies bodies;
  private final LinkTable table;
  private final Loader loader;
  private final PictureCache cache;
  private final AvatarLinks links;
  private final long budgetBytes;
  private final Clock clock;

  /** A prefetch's answer: the URL that payloads will carry. */
  public record Prefetched(String link) {}

  public record Cleared(long removed) {}

  /** {@code hitRate} is absent until a phone has asked. */
  public record Statistics(
      long pictures,
      long bytes,
      long budgetBytes,
      long hits,
      long misses,
      @Nullable Double hitRate,
      long evictions) {}

  CacheResource(
      Access access,
      Bodies bodies,
      LinkTable table,
      Loader loader,
      PictureCache cache,
      Settings settings,
      Clock clock) {
    this.access = access;
    this.bodies = bodies;
    this.table = table;
    this.loader = loader;
    this.cache = cache;
    this.links = AvatarLinks.of(settings);
    this.budgetBytes = settings.avatars().cacheSize().bytes();
    this.clock = clock;
  }

  @POST
  @Path("prefetch")
  public Response prefetch(InputStream body) {
    String app = access.asBackend().name();
    Fields fields = Fields.of(bodies.json(body, Bodies.SMALL), "", Set.of("url", "user"));
    String url = fields.required("url", Values::webUrl);
    String user = fields.optional("user", Values::name);
    String link = linkFor(app, url);
    if (links.linkIn(url).isEmpty()) {
      Instant now = clock.instant();
      loader.prefetch(table.remember(List.of(new AvatarSource(app, link, url, user, now, now))));
    }
    return Response.accepted(new Prefetched(links.publicUrl(link))).build();
  }

  @DELETE
  public CompletionStage<Cleared> clear(@Context UriInfo request) {
    // Read by hand because an empty parameter would be taken for none, and clear everything.
    String url = request.getQueryParameters().getFirst("url");
    Future<Long> removed =
        url == null
            ? cache.clear(scope())
            : cache.remove(List.of(ownLink(access.asBackend().name(), url.strip())));
    return removed.map(Cleared::new).toCompletionStage();
  }

  @GET
  @Path("stats")
  public CompletionStage<Statistics> statistics() {
    return cache.usage(scope()).map(this::statistics).toCompletionStage();
  }

  private Statistics statistics(Usage usage) {
    long asked = usage.hits() + usage.misses();
    Double hitRate = asked == 0 ? null : Double.valueOf((double) usage.hits() / asked);
    return new Statistics(
        usage.pictures(),
        usage.bytes(),
        budgetBytes,
        usage.hits(),
        usage.misses(),
        hitRate,
        usage.evictions());
  }

  private @Nullable String scope() {
    return access.backendScope().map(App::name).orElse(null);
  }

  private String ownLink(String app, String url) {
    String link = linkFor(app, url);
    if (links.linkIn(url).isPresent()
        && table.find(link).filter(source -> source.app().equals(app)).isEmpty()) {
      throw Problem.about("url", 404, "This app has no such link");
    }
    return link;
  }

  private String linkFor(String app, String url) {
    if (!links.enabled()) {
      throw Problem.of(
          409, "The avatar cache is off, because belfry.avatars.link-secret is not set");
    }
    try {
      WebAddress.parse(url);
    } catch (AddressRefused e) {
      throw new InvalidInput("url", requireNonNull(e.getMessage()));
    }
    return links.linkIn(url).orElseGet(() -> links.link(app, url));
  }
}
