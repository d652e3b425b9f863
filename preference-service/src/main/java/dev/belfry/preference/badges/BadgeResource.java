package dev.belfry.preference.badges;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Fields;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Values;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.withdrawal.PendingErasures;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Resume;
import dev.belfry.preference.tallies.TallyOwner;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.InputStream;
import java.time.Clock;
import java.time.Instant;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The count on the app's icon. Setting it tells the user's other devices. */
@Path("/v1/preferences/{user}/badge")
@Produces(MediaType.APPLICATION_JSON)
public class BadgeResource {
  /** A device that was offline gets only the latest count. */
  private static final String COLLAPSE_KEY = "belfry.badge";

  private final BadgeRepository badges;
  private final Publisher publisher;
  private final PendingErasures erasures;
  private final Access access;
  private final Bodies bodies;
  private final Clock clock;

  public record Badge(int count) {}

  BadgeResource(
      BadgeRepository badges,
      Publisher publisher,
      PendingErasures erasures,
      Access access,
      Bodies bodies,
      Clock clock) {
    this.erasures = erasures;
    this.badges = badges;
    this.publisher = publisher;
    this.access = access;
    this.bodies = bodies;
    this.clock = clock;
  }

  @GET
  public Badge get(@PathParam("user") String user) {
    TallyOwner owner = new TallyOwner(access.forUser(user).name(), user);
    return new Badge(badges.of(owner));
  }

  @PUT
  public Badge set(@PathParam("user") String user, InputStream body) {
    TallyOwner owner = new TallyOwner(access.forUser(user).name(), user);
    Fields fields = Fields.of(bodies.json(body, Bodies.SMALL), "", Set.of("count", "deviceId"));
    int count = fields.required("count", Values.wholeNumber(0, Integer.MAX_VALUE));
    String setBy = fields.optional("deviceId", Values::name);
    erasures.awaitCarriedOut(Service.PREFERENCE, owner.app());
    Instant now = clock.instant();
    badges.set(owner, count, now);
    // Sent even if the count is unchanged: this may be the caller's retry after a 503 from here.
    publisher.publish(outbox -> outbox.send(sync(owner, count, setBy, now)));
    return new Badge(count);
  }

  private static Request sync(TallyOwner owner, int count, @Nullable String setBy, Instant now) {
    Notification content = Notification.builder().badge(count).collapseKey(COLLAPSE_KEY).build();
    Message message =
        new Message(
            owner.app(), "badge-" + UUID.randomUUID(), content, Lane.EXPRESS, now, now, null, null);
    return new Request(message, Audience.of(owner.user()), new Resume.BadgeSync(setBy));
  }
}
