package dev.belfry.gateway.templates;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.belfry.contract.Audience;
import dev.belfry.contract.Channel;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Route;
import dev.belfry.settings.App;
import dev.belfry.settings.CategorySettings;
import dev.belfry.settings.RouteSettings;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Fills requests' templates. Compiled versions are cached, but which is the latest is asked anew
 * for each batch, so a saved template applies to the very next request on every replica.
 */
@Singleton
public class TemplateLibrary {
  private static final int MOST_CACHED_CHARACTERS = 2 << 20;

  /** However short a template is, its objects take as much room as this many characters' do. */
  private static final int OVERHEAD = 128;

  private record Cached(CompiledTemplate template, int characters) {}

  private record Wanted(String app, String reference) {}

  private final TemplateLookup lookup;
  private final Cache<Long, Cached> compiled =
      Caffeine.newBuilder()
          .maximumWeight(MOST_CACHED_CHARACTERS)
          .<Long, Cached>weigher((serial, cached) -> OVERHEAD + cached.characters())
          .build();

  TemplateLibrary(TemplateLookup lookup) {
    this.lookup = lookup;
  }

  /** The templates as one batch sees them. */
  public Shelf shelf() {
    return new Shelf();
  }

  /** Looks each name up once. Not thread-safe. */
  public final class Shelf {
    private final Map<Wanted, Optional<TemplateVersion>> heads = new HashMap<>();

    private Shelf() {}

    /** Throws {@link InvalidInput} for an unknown template or a missing variable. */
    public Filled fill(App app, Notification request) {
      TemplateName name = TemplateName.parse("template", requireNonNull(request.template()));
      TemplateVersion head =
          heads
              .computeIfAbsent(
                  new Wanted(app.name(), name.toString()),
                  wanted -> lookup.head(wanted.app(), name))
              .orElseThrow(() -> unknown(name));
      return compile(head).fill(head.reference().toString(), request, channels(app, request));
    }
  }

  private CompiledTemplate compile(TemplateVersion head) {
    Cached cached = compiled.getIfPresent(head.serial());
    if (cached == null) {
      TemplateContent content = lookup.content(head).orElseThrow(() -> unknown(head.reference()));
      cached = new Cached(new CompiledTemplate(content), Json.write(content).length);
      compiled.put(head.serial(), cached);
    }
    return cached.template();
  }

  /** A push campaign neither carries the mail's HTML nor needs its variables. */
  private static List<Channel> channels(App app, Notification request) {
    if (request.to() instanceof Audience.Devices listed) {
      return listed.devices().stream()
          .map(address -> address.provider().channel())
          .distinct()
          .toList();
    }
    Route route = request.route();
    if (route != null) {
      return route.channels();
    }
    RouteSettings usual = CategorySettings.of(app.settings(), request.category()).route();
    return usual != null ? usual.channels() : Route.PUSH.channels();
  }

  private static InvalidInput unknown(TemplateName name) {
    return new InvalidInput("template", "names " + name + ", which this app does not have");
  }
}
