package dev.belfry.gateway.intake;

import dev.belfry.contract.Notification;
import dev.belfry.contract.pipeline.AvatarSource;
import dev.belfry.contract.pipeline.Lane;
import dev.belfry.contract.pipeline.Message;
import dev.belfry.contract.pipeline.Request;
import dev.belfry.contract.pipeline.Variant;
import dev.belfry.gateway.history.AcceptedRequest;
import dev.belfry.gateway.history.RequestSummary;
import dev.belfry.gateway.history.Requests;
import dev.belfry.gateway.templates.Filled;
import dev.belfry.kit.avatars.AvatarLinks;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request as the pipeline will carry it, with what the avatar cache must hear of it. */
record Prepared(Arrival.Valid arrival, Request request, List<AvatarSource> avatars) {

  static Prepared of(Arrival.Valid arrival, @Nullable Filled filled, AvatarLinks links) {
    Notification asked = arrival.request();
    Notification.Builder content = asked.toBuilder().id(null).app(null).to(null).variables(null);
    if (filled != null) {
      Variant fallback = filled.fallback();
      content
          .template(filled.reference())
          .title(fallback.title())
          .subtitle(fallback.subtitle())
          .body(fallback.body());
    }
    AvatarLinks.Swapped swapped = links.swap(arrival.app(), content.build(), arrival.began());
    Instant sendAt = asked.sendAt();
    Message message =
        new Message(
            arrival.app(),
            arrival.notificationId(),
            swapped.notification(),
            Lane.of(arrival.to(), asked.urgency()),
            arrival.began(),
            sendAt != null && sendAt.isAfter(arrival.began()) ? sendAt : arrival.began(),
            filled == null ? null : filled.variants(),
            arrival.traceparent());
    return new Prepared(arrival, new Request(message, arrival.to(), null), swapped.sources());
  }

  Requests.Candidate candidate() {
    RequestSummary summary = RequestSummary.of(request.message(), request.to());
    return new Requests.Candidate(
        new AcceptedRequest(arrival.key(), arrival.source(), summary), request.to());
  }
}
