package dev.belfry.dispatch.previews;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Environment;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Texts;
import dev.belfry.contract.Values;
import dev.belfry.contract.WireName;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.http.Problem;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.payload.DataKeys;
import dev.belfry.settings.App;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code POST /v1/previews}. */
@Path("/v1/previews")
@Produces(MediaType.APPLICATION_JSON)
public class PreviewResource {
  private final Access access;
  private final Bodies bodies;
  private final Previews previews;

  PreviewResource(Access access, Bodies bodies, Previews previews) {
    this.access = access;
    this.bodies = bodies;
    this.previews = previews;
  }

  @POST
  public byte[] preview(
      @QueryParam("provider") List<String> providers,
      @QueryParam("platform") @Nullable String platform,
      @QueryParam("environment") @Nullable String environment,
      @QueryParam("bundleId") @Nullable String bundleId,
      InputStream body) {
    App app = access.asBackend();
    Notification request = read(bodies.json(body, NotificationReader.MAX_BYTES), app);
    SampleDevices devices =
        new SampleDevices(
            providers.stream()
                .flatMap(list -> Stream.of(list.split(",", -1)))
                .map(name -> WireName.parse(Provider.class, "provider", name))
                .distinct()
                .toList(),
            platform == null ? null : WireName.parse(Device.Platform.class, "platform", platform),
            environment == null
                ? null
                : WireName.parse(Environment.class, "environment", environment),
            bundleId == null ? null : Texts.name("bundleId", bundleId));
    return Json.write(Map.of("items", previews.of(app, request, devices)));
  }

  /** As intake reads it, except that it needs no audience. */
  private static Notification read(JsonNode body, App app) {
    ObjectNode document = Values.object("", body);
    if (!document.hasNonNull("to")) {
      document.putObject("to").put("everyone", true);
    }
    Notification request = NotificationReader.read(document);
    if (request.app() != null && !request.app().equals(app.name())) {
      throw Problem.about("app", 403, "This request acts on the app " + app.name());
    }
    if (request.template() != null) {
      throw new InvalidInput(
          "template",
          "cannot be previewed; fill it with POST /v1/templates/{name}/render and give its text");
    }
    DataKeys.check(request, app.settings());
    return request;
  }
}
