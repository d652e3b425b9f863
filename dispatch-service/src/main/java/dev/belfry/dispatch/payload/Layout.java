package dev.belfry.dispatch.payload;

import dev.belfry.pipeline.payload.DataKeys;
import dev.belfry.settings.App;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.PayloadStyle;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * An app's style with its {@code payload-keys}.
 *
 * @param moves each moved key's path from the top of the payload
 */
public record Layout(Style style, Map<String, List<String>> moves) {
  private record Choice(PayloadStyle style, Map<String, String> keys) {}

  /** At most one entry for each configured app. */
  private static final Map<Choice, Layout> COMPILED = new ConcurrentHashMap<>();

  public static Layout of(AppSettings app) {
    return COMPILED.computeIfAbsent(
        new Choice(app.payloadStyle(), app.payloadKeys()), Layout::compile);
  }

  /** Stops start-up for {@code payload-keys} that would break payloads or lose a key. */
  public static void check(App app) {
    Layout layout = of(app.settings());
    layout.moves.forEach(
        (key, path) -> {
          String fault = layout.fault(key, path, app.settings().fcm() != null);
          if (fault != null) {
            throw new BadSetting("belfry.apps." + app.name() + ".payload-keys." + key, fault);
          }
        });
  }

  private @Nullable String fault(String key, List<String> path, boolean fcm) {
    if (path.stream().anyMatch(String::isBlank)) {
      return "must be a path such as _st.image_url";
    }
    if (path.get(0).equals(DataKeys.APS)) {
      return "cannot be under aps, which is APNs's own";
    }
    if (path.size() == 1 && path.get(0).equals(style.apnsContainer())) {
      return "cannot replace " + path.get(0) + ", which holds the other keys";
    }
    String fcmKey = path.get(path.get(0).equals(style.apnsContainer()) ? 1 : 0);
    if (fcm && style.fcmContainer() == null && DataKeys.reservedByFcm(fcmKey)) {
      return "cannot be " + fcmKey + ", which FCM reserves";
    }
    for (Map.Entry<String, List<String>> other : moves.entrySet()) {
      if (!other.getKey().equals(key) && Collections.indexOfSubList(path, other.getValue()) == 0) {
        return "collides with the path of " + other.getKey();
      }
    }
    return null;
  }

  private static Layout compile(Choice choice) {
    Map<String, List<String>> moves = new LinkedHashMap<>();
    choice.keys().forEach((key, path) -> moves.put(key, List.of(path.strip().split("\\.", -1))));
    return new Layout(Style.of(choice.style()), moves);
  }
}
