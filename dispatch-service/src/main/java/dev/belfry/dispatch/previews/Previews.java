package dev.belfry.dispatch.previews;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Notification;
import dev.belfry.dispatch.connectors.Connectors;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Unsendable;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.avatars.AvatarLinks;
import dev.belfry.settings.App;
import dev.belfry.settings.CategorySettings;
import dev.belfry.settings.Settings;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Renders a notification with the code that sends it, for a user who has set no preferences and has
 * no unread badge.
 */
@Singleton
final class Previews {
  /** As long as the ids that Belfry generates, since they count towards the size. */
  private static final String SAMPLE_ID = "00000000-0000-0000-0000-000000000000";

  private static final String SAMPLE_USER = "preview-user";

  private final AvatarLinks avatars;
  private final Connectors connectors;
  private final Clock clock;

  Previews(Settings settings, Connectors connectors, Clock clock) {
    this.avatars = AvatarLinks.of(settings);
    this.connectors = connectors;
    this.clock = clock;
  }

  List<Preview> of(App app, Notification request, SampleDevices devices) {
    Instant now = clock.instant();
    Instant due =
        request.sendAt() != null && request.sendAt().isAfter(now) ? request.sendAt() : now;
    Notification content = avatars.swap(app.name(), request, now).notification();
    String id = requireNonNullElse(request.id(), SAMPLE_ID);
    Message message = new Message(app.name(), id, content, Lane.EXPRESS, now, due, null, null);
    CategorySettings category = CategorySettings.of(app.settings(), request.category());
    Integer badge =
        request.badge() == null && category.countBadge() ? Integer.valueOf(1) : request.badge();
    Presentation presentation = Presentation.of(category, content, null, false, badge);
    return devices.of(app.settings(), request, connectors).stream()
        .map(
            device ->
                new Delivery(message, user(request), device, presentation, Attempt.FIRST, false))
        .map(delivery -> preview(app, delivery, due))
        .toList();
  }

  private static @Nullable String user(Notification request) {
    if (request.to() instanceof Audience.Users listed) {
      return listed.users().get(0);
    }
    return request.to() instanceof Audience.Devices ? null : SAMPLE_USER;
  }

  private Preview preview(App app, Delivery delivery, Instant due) {
    try {
      Connector connector = connectors.of(delivery.provider());
      Rendered request = connector.render(delivery, app, due);
      return Preview.of(delivery.provider(), request, connector.textIn(request.body()));
    } catch (Unsendable e) {
      return Preview.of(delivery.provider(), e);
    }
  }
}
