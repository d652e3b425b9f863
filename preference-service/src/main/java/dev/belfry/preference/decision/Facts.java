package dev.belfry.preference.decision;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Route;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Resume;
import dev.belfry.preference.choices.Category;
import dev.belfry.preference.choices.Preferences;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.CategorySettings;
import java.time.ZoneId;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one recipient, apart from their counts.
 *
 * @param seen for an escalation, whether a device has reported the notification meanwhile
 */
public record Facts(
    Recipient recipient,
    AppSettings app,
    Category category,
    boolean threadMuted,
    boolean senderMuted,
    boolean seen) {

  /** Whether deciding it reads or changes the user's tally. Most do not, and so write nothing. */
  public boolean needsTally() {
    Notification content = content();
    if (recipient.user() == null || content.kind() != Kind.ALERT) {
      return false;
    }
    if (recipient.resume() instanceof Resume.Retry retry) {
      return retry.presentation().badge() != null && countsBadges();
    }
    return recipient.resume() instanceof Resume.BadgeSync
        || category.defaults().countBadge()
        || category.defaults().digest() != null
        || !category.caps().isEmpty()
        || (content.badge() != null && countsBadges())
        || slot() != null;
  }

  private boolean countsBadges() {
    return app.categories().values().stream().anyMatch(CategorySettings::countBadge);
  }

  /** Whether an earlier pass may have held it and seen it replaced, whatever the hours are now. */
  public boolean mayHaveCollapsed() {
    return content().collapseKey() != null && recipient.user() != null && firstPass();
  }

  Notification content() {
    return recipient.message().content();
  }

  Preferences preferences() {
    return category.user();
  }

  /** The user's zone, else their latest device's, else the app's. */
  ZoneId zone() {
    ZoneId own = preferences().timeZone();
    if (own != null) {
      return own;
    }
    String devices = recipient.timeZone();
    return devices != null ? ZoneId.of(devices) : app.timeZone();
  }

  /** Whether it is an alert for a person to notice, and not just a new number on the icon. */
  boolean showsAlert() {
    Notification content = content();
    boolean badgeOnly =
        content.badge() != null
            && content.body() == null
            && content.title() == null
            && content.subtitle() == null
            && content.localization() == null
            && content.sender() == null
            && content.group() == null
            && content.sound() == null
            && recipient.message().variants() == null;
    return content.kind() == Kind.ALERT && !badgeOnly;
  }

  /** Only what can be read is worth another channel than push. */
  Route route() {
    if (!showsAlert()) {
      return Route.PUSH;
    }
    Route asked = content().route();
    return asked != null ? asked : category.route();
  }

  /** Whether this is its first way through for the user, before or after a hold. */
  boolean firstPass() {
    return recipient.resume() == null || recipient.resume() instanceof Resume.Release;
  }

  /** The ids of the devices that its audience picked; absent for all of the user's. */
  @Nullable List<String> onlyDevices() {
    Resume resume = recipient.resume();
    if (resume != null) {
      return resume.onlyDevices();
    }
    return recipient.narrowed() && recipient.user() != null
        ? recipient.devices().stream().map(Device::id).sorted().toList()
        : null;
  }

  /** The one place that all with its collapse key share in quiet hours; absent if it has none. */
  @Nullable UUID slot() {
    if (!mayHaveCollapsed() || preferences().quietHours().isEmpty() || !showsAlert()) {
      return null;
    }
    return Ids.of(
        "collapse",
        recipient.key(),
        requireNonNull(content().collapseKey()),
        String.join(" ", requireNonNullElse(onlyDevices(), List.of())));
  }
}
