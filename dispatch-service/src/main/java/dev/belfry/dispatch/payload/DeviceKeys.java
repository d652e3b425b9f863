package dev.belfry.dispatch.payload;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.belfry.contract.Group;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Sender;
import dev.belfry.pipeline.payload.DataKeys;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The request's data and Belfry's own keys: everything in a push that is for the app's code. */
public final class DeviceKeys {
  private final Push push;
  private final Layout layout;

  /** What belongs in the style's container, or at the top level if it has none. */
  private final ObjectNode inside = Json.object();

  /** What {@code payload-keys} moved out of the container. */
  private final ObjectNode beside = Json.object();

  private DeviceKeys(Push push) {
    this.push = push;
    this.layout = push.layout();
  }

  static DeviceKeys of(Push push, Cut cut) {
    DeviceKeys keys = new DeviceKeys(push);
    Notification content = push.content();
    ObjectNode data = content.data();
    if (data != null) {
      keys.addData(data);
    }
    keys.add("notificationId", push.delivery().notificationId());
    keys.add("category", content.category());
    keys.add("link", content.link());
    keys.add("imageUrl", content.imageUrl());
    keys.add("videoUrl", content.videoUrl());
    Sender sender = content.sender();
    if (sender != null) {
      keys.add("senderId", sender.id());
      keys.add("senderName", cut.optional(sender.name()));
      keys.add("senderAvatar", sender.avatarUrl());
    }
    Group group = content.group();
    keys.add(
        "conversationId",
        content.thread() == null && group != null ? group.id() : content.thread());
    if (group != null) {
      keys.add("groupName", cut.optional(group.name()));
      keys.add("groupAvatar", group.avatarUrl());
    }
    if (content.kind() == Kind.VOIP) {
      // The system draws nothing for a call: the app does, from these.
      Wording wording = Wording.of(content, cut);
      keys.add("kind", Kind.VOIP.wire());
      keys.add("title", wording.title());
      keys.add("body", wording.body());
    }
    keys.layout
        .style()
        .extras()
        .forEach((name, extra) -> keys.addDefault(name, extra.of(push.delivery(), content)));
    return keys;
  }

  /** All in one object, for a provider that has a field of its own for the app's data. */
  public ObjectNode together() {
    return beside.isEmpty() ? inside : Json.object().<ObjectNode>setAll(inside).setAll(beside);
  }

  /** Writes them into an APNs payload, beside its {@code aps}. */
  public void addTo(ObjectNode payload) {
    String container = layout.style().apnsContainer();
    if (container != null) {
      payload.set(container, inside);
    } else if (inside.hasNonNull(DataKeys.APS)) {
      throw new Unsendable(Unsendable.RESERVED_KEY, "data.aps is APNs's own key");
    } else {
      inside.remove(DataKeys.APS);
      payload.setAll(inside);
    }
    payload.setAll(beside);
  }

  /** As FCM's data, which holds only strings. */
  public ObjectNode asStrings() {
    ObjectNode data = Json.object();
    String container = layout.style().fcmContainer();
    if (container != null) {
      data.put(container, JsonText.of(inside));
    } else {
      flatten(inside, data);
    }
    flatten(beside, data);
    return data;
  }

  private void flatten(ObjectNode keys, ObjectNode data) {
    for (Map.Entry<String, JsonNode> entry : keys.properties()) {
      String key = entry.getKey();
      if (entry.getValue().isNull()) {
        continue;
      }
      if (DataKeys.reservedByFcm(key)) {
        throw new Unsendable(Unsendable.RESERVED_KEY, "data." + key + " is reserved by FCM");
      }
      if (key.equals("collapse_key")) {
        push.warn(Warning.KEY_OVERWRITTEN);
      }
      data.put(key, JsonText.flat(entry.getValue()));
    }
  }

  private void addData(ObjectNode data) {
    inside.setAll(data);
    inside.remove(layout.moves().keySet());
    for (String key : layout.moves().keySet()) {
      JsonNode value = data.get(key);
      if (value != null) {
        place(key, key, value);
      }
    }
  }

  /** The request's data wins: an app may have relied on a key of that name before Belfry. */
  private void add(String key, @Nullable String value) {
    if (value == null) {
      return;
    }
    String name = layout.style().names().getOrDefault(key, key);
    boolean moved = layout.moves().containsKey(key);
    JsonNode given = given(moved ? key : name);
    if (given == null) {
      place(moved ? key : name, name, TextNode.valueOf(value));
    } else if (!given.asText().equals(value)) {
      push.warn(Warning.KEY_SHADOWED);
    }
  }

  private void addDefault(String name, @Nullable String value) {
    if (value != null && given(name) == null) {
      place(name, name, TextNode.valueOf(value));
    }
  }

  private @Nullable JsonNode given(String key) {
    ObjectNode data = push.content().data();
    return data != null && data.hasNonNull(key) ? data.get(key) : null;
  }

  private void place(String key, String unmovedName, JsonNode value) {
    List<String> path = layout.moves().get(key);
    if (path == null) {
      inside.set(unmovedName, value);
      return;
    }
    String container = layout.style().apnsContainer();
    boolean intoContainer = path.get(0).equals(container);
    ObjectNode parent = container == null || intoContainer ? inside : beside;
    for (int step = intoContainer ? 1 : 0; step < path.size() - 1; step++) {
      parent = JsonText.own(parent, path.get(step));
    }
    parent.set(path.get(path.size() - 1), value);
  }
}
