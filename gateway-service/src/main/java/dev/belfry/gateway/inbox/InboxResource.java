package dev.belfry.gateway.inbox;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Texts;
import dev.belfry.contract.WireName;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Holdings;
import dev.belfry.kit.http.Page;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A user's inbox over HTTP, for the user and for their app's backend. */
@Path("/v1/inbox/{user}")
@Produces(MediaType.APPLICATION_JSON)
public class InboxResource {
  record FeedPage(
      List<RawValue> items,
      @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String next,
      long unread) {}

  record Unread(long unread) {}

  private final Access access;
  private final InboxRepository items;
  private final Marks marks;
  private final Streams streams;

  InboxResource(Access access, InboxRepository items, Marks marks, Streams streams) {
    this.access = access;
    this.items = items;
    this.marks = marks;
    this.streams = streams;
  }

  @GET
  public Response feed(
      @PathParam("user") String user,
      @QueryParam("state") @Nullable String state,
      @QueryParam("cursor") @Nullable String cursor,
      @QueryParam("limit") @Nullable String limit) {
    InboxOwner owner = owner(user);
    InboxRepository.State wanted =
        state == null
            ? InboxRepository.State.ACTIVE
            : WireName.parse(InboxRepository.State.class, "state", state);
    long before =
        Page.position(cursor, InboxRepository.Position.class)
            .map(InboxRepository.Position::position)
            .orElse(Long.MAX_VALUE);
    Page<RawValue> page =
        items
            .page(owner, wanted, before, Page.limit(limit))
            .map(item -> new RawValue(item.toJson()));
    return Response.ok(new FeedPage(page.items(), page.next(), items.unread(owner))).build();
  }

  @GET
  @Path("unread-count")
  public Response unread(@PathParam("user") String user) {
    return unreadCount(items.unread(owner(user)));
  }

  @POST
  @Path("read-all")
  public Response readAll(@PathParam("user") String user) {
    return unreadCount(marks.readAll(owner(user)));
  }

  @POST
  @Path("items/{id}/{mark}")
  public Response mark(
      @PathParam("user") String user, @PathParam("id") String id, @PathParam("mark") String mark) {
    return unreadCount(
        marks.mark(
            owner(user),
            Texts.name("id", id, Texts.MAX_ID),
            WireName.parse(Marks.Mark.class, "mark", mark)));
  }

  @GET
  @Path("stream")
  @Produces(MediaType.SERVER_SENT_EVENTS)
  public void stream(
      @PathParam("user") String user,
      @HeaderParam("Last-Event-ID") @Nullable String lastEventId,
      @Context RoutingContext request,
      @Context SseEventSink sink,
      @Context Sse sse) {
    InboxOwner owner = owner(user);
    boolean resumes = lastEventId != null && !lastEventId.isEmpty();
    if (resumes && !requireNonNull(lastEventId).matches("[0-9]{1,18}")) {
      throw new InvalidInput("Last-Event-ID", "must be the id of an event from an earlier stream");
    }
    // nginx would otherwise hold events back until its buffer is full.
    request.response().putHeader("X-Accel-Buffering", "no").putHeader("Cache-Control", "no-store");
    streams.open(owner, resumes ? Long.valueOf(lastEventId) : null, sink, sse);
    // From here on it has a place among the streams, and needs no thread.
    Holdings.of(request).release();
  }

  private InboxOwner owner(String user) {
    return new InboxOwner(access.forUser(user).name(), user);
  }

  private static Response unreadCount(long count) {
    return Response.ok(new Unread(count)).build();
  }
}
