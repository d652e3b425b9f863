package dev.belfry.token.devices;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.Json;
import dev.belfry.contract.WireName;
import org.jspecify.annotations.Nullable;

/** A device as the API shows it. */
public final class DeviceJson {
  private DeviceJson() {}

  /** With its id and state, and without a Web Push subscription's secret keys. */
  public static ObjectNode view(StoredDevice device) {
    ObjectNode json = Json.object().put("id", device.id().toString());
    json.setAll(whole(device));
    json.remove("keys");
    return json.put("state", (device.active() ? DeviceState.ACTIVE : DeviceState.RETIRED).wire());
  }

  /** All that is needed to store it again. */
  public static ObjectNode whole(StoredDevice device) {
    Address address = device.address();
    Traits traits = device.traits();
    ObjectNode json = Json.object();
    put(json, "user", device.user());
    put(json, "provider", address.provider());
    put(json, "token", address.token());
    put(json, "kind", device.kind());
    put(json, "environment", address.environment());
    put(json, "platform", traits.platform());
    put(json, "bundleId", traits.bundleId());
    put(json, "activityId", traits.activityId());
    put(json, "installationId", traits.installationId());
    put(json, "timeZone", traits.timeZone());
    put(json, "locale", traits.locale());
    if (traits.attributes() != null) {
      json.set("attributes", Json.readStored(traits.attributes()));
    }
    if (address.keys() != null) {
      json.set("keys", Json.mapper().valueToTree(address.keys()));
    }
    put(json, "firstRegisteredAt", device.firstRegisteredAt());
    put(json, "lastRegisteredAt", device.lastRegisteredAt());
    if (device.retired() != null) {
      put(json, "retiredAt", device.retired().at());
      put(json, "retiredReason", device.retired().reason());
    }
    return json;
  }

  private static void put(ObjectNode json, String field, @Nullable Object value) {
    if (value != null) {
      json.put(field, value instanceof WireName name ? name.wire() : value.toString());
    }
  }
}
