package dev.belfry.token.registration;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.Addresses;
import dev.belfry.contract.Fields;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Texts;
import dev.belfry.contract.Values;
import dev.belfry.pipeline.Device.Platform;
import dev.belfry.pipeline.Device.TokenKind;
import dev.belfry.settings.App;
import dev.belfry.settings.AppSettings;
import dev.belfry.token.devices.DeviceIds;
import dev.belfry.token.devices.Traits;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks a registration, whether it is a request's body or a row of an import. */
public final class RegistrationReader {
  public static final Set<String> FIELDS =
      Set.of(
          "user",
          "provider",
          "token",
          "kind",
          "environment",
          "keys",
          "platform",
          "bundleId",
          "activityId",
          "installationId",
          "timeZone",
          "locale",
          "attributes");

  private RegistrationReader() {}

  public static Registration read(App app, String user, Fields fields) {
    Address address = Addresses.read(fields);
    TokenKind kind = kind(address.provider(), fields);
    String activityId = fields.optional("activityId", Values::name);
    if (activityId != null && kind != TokenKind.LIVE_ACTIVITY) {
      throw new InvalidInput("activityId", "applies only to the kind live-activity");
    }
    Traits traits =
        new Traits(
            kind,
            platform(address.provider(), fields),
            fields.optional("bundleId", (path, value) -> bundleId(app.settings(), path, value)),
            activityId,
            fields.optional("installationId", Values::name),
            fields.optional("timeZone", (path, value) -> Values.zone(path, value).getId()),
            fields.optional("locale", (path, value) -> Locales.tag(path, Values.text(path, value))),
            fields.optional("attributes", RegistrationReader::attributes));
    return new Registration(
        DeviceIds.of(app.name(), address, user), user, address, traits, Registration.Past.NONE);
  }

  private static @Nullable TokenKind kind(Provider provider, Fields fields) {
    TokenKind kind = fields.optional("kind", Values.oneOf(TokenKind.class));
    if (kind != null && kind != TokenKind.ALERT && provider != Provider.APNS) {
      throw new InvalidInput(
          "kind", "must be alert unless the provider is apns; Android takes calls on that token");
    }
    return kind;
  }

  private static @Nullable Platform platform(Provider provider, Fields fields) {
    Platform platform = fields.optional("platform", Values.oneOf(Platform.class));
    if (provider == Provider.APNS && platform == Platform.ANDROID) {
      throw new InvalidInput("platform", "cannot be android for an APNs token");
    }
    return platform;
  }

  private static String bundleId(AppSettings app, String path, JsonNode value) {
    String bundleId = Values.name(path, value);
    if (app.apns() != null && bundleId.equals(app.apns().topic())) {
      return Traits.MAIN_BUNDLE;
    }
    if (!app.bundleIds().contains(bundleId)) {
      throw new InvalidInput(path, "must be the app's apns.topic or one of its bundle-ids");
    }
    return bundleId;
  }

  private static String attributes(String path, JsonNode value) {
    ObjectNode given = Values.object(path, value);
    if (given.size() > Traits.MAX_ATTRIBUTES) {
      throw new InvalidInput(path, "must have at most " + Traits.MAX_ATTRIBUTES + " entries");
    }
    ObjectNode kept = Json.object();
    for (Map.Entry<String, JsonNode> attribute : given.properties()) {
      String at = path + "." + attribute.getKey();
      JsonNode held = attribute.getValue();
      if (held.isNull()) {
        continue;
      }
      String text = Values.scalar(at, held);
      if (!text.isEmpty()) {
        Texts.name(at, text);
      }
      kept.set(Texts.name(at, attribute.getKey()), held);
    }
    byte[] json = Json.write(kept);
    if (json.length > Traits.MAX_ATTRIBUTE_BYTES) {
      throw new InvalidInput(
          path, "must be at most " + Traits.MAX_ATTRIBUTE_BYTES + " bytes of JSON");
    }
    return new String(json, UTF_8);
  }
}
