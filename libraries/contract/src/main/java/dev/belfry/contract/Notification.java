package dev.belfry.contract;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/**
 * What a backend asks for. Make one with {@link #builder}, and publish {@link Json#write} of it to
 * {@link Topics#NOTIFICATIONS}; {@link NotificationReader} is the check that Belfry then applies.
 *
 * @param id the sender's idempotency key within the app; generated if absent
 * @param to required in a request; absent only on the way through Belfry's services
 * @param actions the device's action category
 * @param sound a file name, {@link #DEFAULT_SOUND} or {@link #NO_SOUND}; absent for the category's
 * @param soundVolume from 0 to 1, for a critical alert
 * @param ttl seconds from when it is due; 0 is one try, now or never
 * @param sendAtLocal a time that is read in each user's zone
 * @param apns merged over the rendered payload, as are {@code fcm} and {@code expo}
 */
public record Notification(
    @Nullable String id,
    @Nullable String app,
    @Nullable Audience to,
    Kind kind,
    @Nullable String title,
    @Nullable String subtitle,
    @Nullable String body,
    @Nullable String template,
    @Nullable ObjectNode variables,
    @Nullable Localization localization,
    @Nullable String category,
    @Nullable String thread,
    @Nullable Sender sender,
    @Nullable Group group,
    @Nullable String link,
    @Nullable String imageUrl,
    @Nullable String videoUrl,
    @Nullable String actions,
    @Nullable ObjectNode data,
    Urgency urgency,
    @Nullable String sound,
    @Nullable Double soundVolume,
    @Nullable Integer badge,
    @Nullable String collapseKey,
    @Nullable Integer ttl,
    @Nullable Instant sendAt,
    @Nullable LocalDateTime sendAtLocal,
    @Nullable Route route,
    @Nullable LiveActivity liveActivity,
    @Nullable ObjectNode apns,
    @Nullable ObjectNode fcm,
    @Nullable ObjectNode expo) {

  public static final String DEFAULT_SOUND = "default";
  public static final String NO_SOUND = "none";

  public Notification {
    kind = requireNonNullElse(kind, Kind.ALERT);
    urgency = requireNonNullElse(urgency, Urgency.NORMAL);
  }

  public static Builder builder() {
    return new Builder();
  }

  public Builder toBuilder() {
    return builder()
        .id(id)
        .app(app)
        .to(to)
        .kind(kind)
        .title(title)
        .subtitle(subtitle)
        .body(body)
        .template(template)
        .variables(variables)
        .localization(localization)
        .category(category)
        .thread(thread)
        .sender(sender)
        .group(group)
        .link(link)
        .imageUrl(imageUrl)
        .videoUrl(videoUrl)
        .actions(actions)
        .data(data)
        .urgency(urgency)
        .sound(sound)
        .soundVolume(soundVolume)
        .badge(badge)
        .collapseKey(collapseKey)
        .ttl(ttl)
        .sendAt(sendAt)
        .sendAtLocal(sendAtLocal)
        .route(route)
        .liveActivity(liveActivity)
        .apns(apns)
        .fcm(fcm)
        .expo(expo);
  }

  /** Leaves out the text and data, which must stay out of logs. */
  @Override
  public String toString() {
    return "Notification[" + id + "]";
  }

  /** Every field is optional here; null clears one. */
  public static final class Builder {
    private @Nullable String id;
    private @Nullable String app;
    private @Nullable Audience to;
    private @Nullable Kind kind;
    private @Nullable String title;
    private @Nullable String subtitle;
    private @Nullable String body;
    private @Nullable String template;
    private @Nullable ObjectNode variables;
    private @Nullable Localization localization;
    private @Nullable String category;
    private @Nullable String thread;
    private @Nullable Sender sender;
    private @Nullable Group group;
    private @Nullable String link;
    private @Nullable String imageUrl;
    private @Nullable String videoUrl;
    private @Nullable String actions;
    private @Nullable ObjectNode data;
    private @Nullable Urgency urgency;
    private @Nullable String sound;
    private @Nullable Double soundVolume;
    private @Nullable Integer badge;
    private @Nullable String collapseKey;
    private @Nullable Integer ttl;
    private @Nullable Instant sendAt;
    private @Nullable LocalDateTime sendAtLocal;
    private @Nullable Route route;
    private @Nullable LiveActivity liveActivity;
    private @Nullable ObjectNode apns;
    private @Nullable ObjectNode fcm;
    private @Nullable ObjectNode expo;

    private Builder() {}

    public Builder id(@Nullable String id) {
      this.id = id;
      return this;
    }

    public Builder app(@Nullable String app) {
      this.app = app;
      return this;
    }

    public Builder to(@Nullable Audience to) {
      this.to = to;
      return this;
    }

    public Builder kind(@Nullable Kind kind) {
      this.kind = kind;
      return this;
    }

    public Builder title(@Nullable String title) {
      this.title = title;
      return this;
    }

    public Builder subtitle(@Nullable String subtitle) {
      this.subtitle = subtitle;
      return this;
    }

    public Builder body(@Nullable String body) {
      this.body = body;
      return this;
    }

    public Builder template(@Nullable String template) {
      this.template = template;
      return this;
    }

    public Builder variables(@Nullable ObjectNode variables) {
      this.variables = variables;
      return this;
    }

    public Builder localization(@Nullable Localization localization) {
      this.localization = localization;
      return this;
    }

    public Builder category(@Nullable String category) {
      this.category = category;
      return this;
    }

    public Builder thread(@Nullable String thread) {
      this.thread = thread;
      return this;
    }

    public Builder sender(@Nullable Sender sender) {
      this.sender = sender;
      return this;
    }

    public Builder group(@Nullable Group group) {
      this.group = group;
      return this;
    }

    public Builder link(@Nullable String link) {
      this.link = link;
      return this;
    }

    public Builder imageUrl(@Nullable String imageUrl) {
      this.imageUrl = imageUrl;
      return this;
    }

    public Builder videoUrl(@Nullable String videoUrl) {
      this.videoUrl = videoUrl;
      return this;
    }

    public Builder actions(@Nullable String actions) {
      this.actions = actions;
      return this;
    }

    public Builder data(@Nullable ObjectNode data) {
      this.data = data;
      return this;
    }

    public Builder urgency(@Nullable Urgency urgency) {
      this.urgency = urgency;
      return this;
    }

    public Builder sound(@Nullable String sound) {
      this.sound = sound;
      return this;
    }

    public Builder soundVolume(@Nullable Double soundVolume) {
      this.soundVolume = soundVolume;
      return this;
    }

    public Builder badge(@Nullable Integer badge) {
      this.badge = badge;
      return this;
    }

    public Builder collapseKey(@Nullable String collapseKey) {
      this.collapseKey = collapseKey;
      return this;
    }

    public Builder ttl(@Nullable Integer ttl) {
      this.ttl = ttl;
      return this;
    }

    public Builder sendAt(@Nullable Instant sendAt) {
      this.sendAt = sendAt;
      return this;
    }

    public Builder sendAtLocal(@Nullable LocalDateTime sendAtLocal) {
      this.sendAtLocal = sendAtLocal;
      return this;
    }

    public Builder route(@Nullable Route route) {
      this.route = route;
      return this;
    }

    public Builder liveActivity(@Nullable LiveActivity liveActivity) {
      this.liveActivity = liveActivity;
      return this;
    }

    public Builder apns(@Nullable ObjectNode apns) {
      this.apns = apns;
      return this;
    }

    public Builder fcm(@Nullable ObjectNode fcm) {
      this.fcm = fcm;
      return this;
    }

    public Builder expo(@Nullable ObjectNode expo) {
      this.expo = expo;
      return this;
    }

    public Notification build() {
      return new Notification(
          id,
          app,
          to,
          requireNonNullElse(kind, Kind.ALERT),
          title,
          subtitle,
          body,
          template,
          variables,
          localization,
          category,
          thread,
          sender,
          group,
          link,
          imageUrl,
          videoUrl,
          actions,
          data,
          requireNonNullElse(urgency, Urgency.NORMAL),
          sound,
          soundVolume,
          badge,
          collapseKey,
          ttl,
          sendAt,
          sendAtLocal,
          route,
          liveActivity,
          apns,
          fcm,
          expo);
    }
  }
}
