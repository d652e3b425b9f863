package dev.belfry.gateway.intake;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Urgency;
import dev.belfry.gateway.templates.Filled;
import dev.belfry.pipeline.AvatarSource;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Variant;
import dev.belfry.pipeline.avatars.AvatarLinks;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request as the pipeline will carry it, with what the avatar cache must hear of it. */
record Prepared(Arrival.Valid arrival, Request request, List<AvatarSource> avatars) {

  static Prepared of(Arrival.Valid arrival, @Nullable Filled filled, AvatarLinks links) {
    Notification asked = arrival.request();

    AvatarLinks.Swapped swapped =
        links.swap(arrival.app(), content(asked, filled).build(), arrival.began());

    Message message =
        new Message(
            arrival.app(),
            arrival.notificationId(),
            swapped.notification(),
            lane(arrival),
            arrival.began(),
            due(asked, arrival.began()),
            filled == null ? null : filled.variants(),
            arrival.traceparent());
    return new Prepared(arrival, new Request(message, arrival.to(), null), swapped.sources());
  }

  /** What of a request is the same for all of its recipients. */
  static Notification.Builder content(Notification asked, @Nullable Filled filled) {
    Notification.Builder content = asked.toBuilder().id(null).app(null).to(null).variables(null);
    if (filled != null) {
      Variant fallback = filled.fallback();
      content
          .template(filled.reference())
          .title(fallback.title())
          .subtitle(fallback.subtitle())
          .body(fallback.body());
    }
    return content;
  }

  /** A topic may be a chat room. The token service moves one that is large to the bulk lane. */
  private static Lane lane(Arrival.Valid arrival) {
    Urgency urgency = arrival.request().urgency();
    if (Arrival.isBulk(arrival.record())) {
      return Lane.BULK;
    }
    return arrival.to() instanceof Audience.Topic && urgency != Urgency.LOW
        ? Lane.EXPRESS
        : Lane.of(arrival.to(), urgency);
  }

  /** Later stages know a redelivery by its time, so that must be the one it was first given. */
  Request asAcceptedAt(Instant first) {
    Message now = request.message();
    Message then =
        new Message(
            now.app(),
            now.id(),
            now.content(),
            now.lane(),
            first,
            due(now.content(), first),
            now.variants(),
            now.traceparent());
    return new Request(then, request.to(), null);
  }

  private static Instant due(Notification asked, Instant acceptedAt) {
    Instant sendAt = asked.sendAt();
    return sendAt != null && sendAt.isAfter(acceptedAt) ? sendAt : acceptedAt;
  }

  Requests.Candidate candidate() {
    RequestSummary summary = RequestSummary.of(request.message(), request.to());
    return new Requests.Candidate(
        new AcceptedRequest(arrival.key(), arrival.source(), summary), request.to());
  }
}
