package dev.belfry.gateway.stats;

import dev.belfry.contract.Provider;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Page;
import dev.belfry.settings.App;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.PayloadStyle;
import dev.belfry.settings.Settings;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The apps that the caller may act on, so that a console can offer them. It shows no secret. */
@Path("/v1/stats/apps")
@Produces(MediaType.APPLICATION_JSON)
public class AppsResource {
  record AppView(
      String name,
      boolean isDefault,
      List<Provider> providers,
      Set<String> categories,
      PayloadStyle payloadStyle) {}

  private final Access access;
  private final Settings settings;

  AppsResource(Access access, Settings settings) {
    this.access = access;
    this.settings = settings;
  }

  @GET
  public Response list() {
    Optional<String> only = access.backendScope().map(App::name);
    List<AppView> apps =
        settings.apps().entrySet().stream()
            .filter(app -> only.isEmpty() || only.get().equals(app.getKey()))
            .map(app -> view(app.getKey(), app.getValue()))
            .toList();
    return Response.ok(new Page<>(apps, null)).build();
  }

  private AppView view(String name, AppSettings app) {
    return new AppView(
        name,
        settings.app(null).filter(chosen -> chosen.name().equals(name)).isPresent(),
        Stream.of(Provider.values()).filter(app::uses).toList(),
        app.categories().keySet(),
        app.payloadStyle());
  }
}
