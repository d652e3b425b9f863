package dev.belfry.dispatch.payload;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Urgency;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.payload.DataKeys;
import dev.belfry.pipeline.templates.Variants;
import dev.belfry.settings.AppSettings;
import java.time.Instant;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** What the push providers have in common: one delivery, read the same way for each of them. */
public final class Push {
  private static final int LONGEST_COLLAPSE_ID = 64;

  private final Delivery delivery;
  private final Notification content;
  private final Layout layout;
  private final boolean hasText;
  private final Set<Warning> warnings = EnumSet.noneOf(Warning.class);

  public Push(Delivery delivery, AppSettings app) {
    this.delivery = delivery;
    this.content =
        Variants.apply(
            delivery.message(), delivery.provider().channel(), delivery.device().locale());
    this.layout = Layout.of(app);
    this.hasText = !Wording.of(content, Cut.NONE).isEmpty() || content.localization() != null;
    if (content.kind() == Kind.SILENT && (content.title() != null || content.body() != null)) {
      warnings.add(Warning.TEXT_IGNORED);
    }
    if (content.kind() == Kind.ALERT && !hasText && badge() == null) {
      warnings.add(Warning.NO_TEXT);
    }
  }

  public Delivery delivery() {
    return delivery;
  }

  public Notification content() {
    return content;
  }

  public Layout layout() {
    return layout;
  }

  /** The keys for the app's own code, placed by its style and {@code payload-keys}. */
  public DeviceKeys keys(Cut cut) {
    return DeviceKeys.of(this, cut);
  }

  boolean hasText() {
    return hasText;
  }

  /** Whether the system draws a notification, which it does not for a badge alone. */
  public boolean visible() {
    return content.kind() == Kind.ALERT && hasText;
  }

  /** Whether Android's system draws it. Some apps draw some categories themselves, from data. */
  public boolean drawnBySystem() {
    String category = content.category();
    return visible() && (category == null || !layout.style().drawnByApp().test(category));
  }

  /** Android demotes apps whose high-priority messages show nothing, as a badge alone does. */
  public boolean wakesDevice() {
    return highPriority() && (content.kind() != Kind.ALERT || hasText);
  }

  boolean highPriority() {
    return switch (content.kind()) {
      case VOIP -> true;
      case SILENT -> pressing();
      case ALERT, LIVE_ACTIVITY -> content.urgency() != Urgency.LOW;
    };
  }

  /** Whether it should arrive without lighting the screen. */
  public boolean passive() {
    return delivery.presentation().quiet() || content.urgency() == Urgency.LOW;
  }

  /** The picture that stands for the conversation. */
  public @Nullable String icon() {
    String group = content.group() == null ? null : content.group().avatarUrl();
    return group != null || content.sender() == null ? group : content.sender().avatarUrl();
  }

  public boolean pressing() {
    return content.urgency() == Urgency.TIME_SENSITIVE || content.urgency() == Urgency.CRITICAL;
  }

  /** A change of badge makes no sound unless the request asks for one. */
  public @Nullable String sound() {
    Presentation presentation = delivery.presentation();
    boolean audible = !presentation.quiet() && (hasText || content.sound() != null);
    return audible ? presentation.sound() : null;
  }

  /** The sound as {@code aps} and Expo both take it: a name, or an object for a critical alert. */
  public @Nullable JsonNode appleSound(JsonNode critical) {
    String name = sound();
    if (name == null || content.urgency() != Urgency.CRITICAL) {
      return name == null ? null : TextNode.valueOf(name);
    }
    ObjectNode sound = Json.object();
    sound.set("critical", critical);
    return sound.put("name", name).put("volume", requireNonNullElse(content.soundVolume(), 1.0));
  }

  public @Nullable Integer badge() {
    return content.kind() == Kind.ALERT ? delivery.presentation().badge() : null;
  }

  /** Absent for iOS's default, which is {@code active}. */
  public @Nullable String interruptionLevel() {
    if (passive()) {
      return "passive";
    }
    return pressing() ? content.urgency().wire() : null;
  }

  /** Whether iOS must run the app's notification service extension. */
  public boolean needsExtension() {
    return content.sender() != null
        || content.group() != null
        || content.imageUrl() != null
        || content.videoUrl() != null
        || (visible() && layout.style().alwaysMutable());
  }

  /** The channel of a visible notification. It warns if there is none. */
  public @Nullable String androidChannel() {
    String channel = delivery.presentation().androidChannel();
    if (channel != null || !drawnBySystem()) {
      return channel;
    }
    channel = layout.style().channelPerCategory() ? content.category() : null;
    if (channel == null && delivery.device().platform() != Device.Platform.IOS) {
      warnings.add(Warning.NO_CHANNEL);
    }
    return channel;
  }

  /** The collapse key if it can be an APNs header as it is, and otherwise a digest of it. */
  public @Nullable String collapseId() {
    String key = content.collapseKey();
    if (key == null) {
      return null;
    }
    boolean plain = key.length() <= LONGEST_COLLAPSE_ID && key.strip().equals(key);
    for (int at = 0; plain && at < key.length(); at++) {
      plain = key.charAt(at) <= '~';
    }
    return plain ? key : Ids.of(key).toString();
  }

  /** Zero only for "now or never", which is what a provider takes zero to mean. */
  public long secondsToLive(Instant now) {
    Message message = delivery.message();
    if (message.nowOrNever()) {
      return 0;
    }
    long left = (message.expiresAt().toEpochMilli() - now.toEpochMilli() + 999) / 1000;
    return Math.max(1, Math.min(left, message.timeToLive().toSeconds()));
  }

  /** RFC 8030's headers. Every push service takes a topic of 32 hex digits. */
  public Map<String, String> webPushHeaders(Instant now) {
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put("TTL", Long.toString(secondsToLive(now)));
    headers.put(
        "Urgency", wakesDevice() ? "high" : content.urgency() == Urgency.LOW ? "low" : "normal");
    if (content.collapseKey() != null) {
      headers.put("Topic", Ids.of(content.collapseKey()).toString().replace("-", ""));
    }
    return headers;
  }

  public long expiration() {
    return delivery.message().nowOrNever() ? 0 : delivery.message().expiresAt().getEpochSecond();
  }

  /**
   * For FCM and Expo, which relay to iOS: refuses what only APNs itself carries, and raw objects
   * that would redirect the push.
   */
  public void checkRelayable() {
    boolean ios = delivery.device().platform() == Device.Platform.IOS;
    if (content.kind() == Kind.LIVE_ACTIVITY || (content.kind() == Kind.VOIP && ios)) {
      throw Unsendable.unsupported(delivery);
    }
    try {
      DataKeys.checkOverrides(content);
    } catch (InvalidInput e) {
      throw new Unsendable(Unsendable.INVALID, String.valueOf(e.getMessage()));
    }
  }

  /** For a provider that cannot ask the device to look text up. */
  public void warnOfLocalization() {
    if (content.localization() != null) {
      warnings.add(Warning.LOCALIZATION_IGNORED);
    }
  }

  /** For email and SMS, which are nothing without words. */
  public void requireText() {
    if (content.kind() != Kind.ALERT) {
      throw Unsendable.unsupported(delivery);
    }
    if (Wording.of(content, Cut.NONE).isBlank()) {
      throw new Unsendable(
          Unsendable.NO_TEXT, delivery.provider().wire() + " needs a title or a body");
    }
    warnOfLocalization();
  }

  public <T> T fit(Function<Cut, T> render, ToIntFunction<T> size, int limit) {
    return Fitting.fit(render, size, limit, warnings);
  }

  public void warn(Warning warning) {
    warnings.add(warning);
  }

  public List<Warning> warnings() {
    return warnings.isEmpty() ? List.of() : List.copyOf(warnings);
  }
}
