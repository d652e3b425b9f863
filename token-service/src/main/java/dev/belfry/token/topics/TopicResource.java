package dev.belfry.token.topics;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Fields;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Texts;
import dev.belfry.contract.Values;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.http.Page;
import dev.belfry.kit.http.Problem;
import dev.belfry.kit.sql.Sql;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import dev.belfry.token.devices.Transactions;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.InputStream;
import java.time.Clock;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A user may join, leave and list their own topics. The rest needs the app's API key. */
@Path("/v1/topics")
@Produces(MediaType.APPLICATION_JSON)
public class TopicResource {
  private static final int MAX_BODY = 1 << 20;
  private static final int DELETE_STEP = 5000;

  /** One user in one topic. */
  public record Membership(String topic, String user) {}

  private final Access access;
  private final Bodies bodies;
  private final MembershipRepository memberships;
  private final Transactions transactions;
  private final int maxTopicsPerUser;
  private final Clock clock;

  TopicResource(
      Access access,
      Bodies bodies,
      MembershipRepository memberships,
      Transactions transactions,
      Settings settings,
      Clock clock) {
    this.memberships = memberships;
    this.access = access;
    this.bodies = bodies;
    this.transactions = transactions;
    this.maxTopicsPerUser = settings.devices().maxTopicsPerUser();
    this.clock = clock;
  }

  @PUT
  @Path("{topic}/members/{user}")
  public void join(@PathParam("topic") String topic, @PathParam("user") String user) {
    TopicMembers members = membersForChangeOf(user, topic);
    if (!memberships.join(members, user, maxTopicsPerUser)) {
      throw full("user", user);
    }
  }

  @DELETE
  @Path("{topic}/members/{user}")
  public void leave(@PathParam("topic") String topic, @PathParam("user") String user) {
    memberships.leave(membersForChangeOf(user, topic), user);
  }

  @POST
  @Path("{topic}/members")
  public void change(@PathParam("topic") String topic, InputStream body) {
    TopicMembers members = members(access.asBackend(), topic);
    Fields fields = Fields.of(bodies.json(body, MAX_BODY), "", Set.of("add", "remove"));
    List<String> joining = users(fields, "add");
    List<String> leaving = users(fields, "remove");
    if (!Collections.disjoint(new HashSet<>(joining), leaving)) {
      throw new InvalidInput("remove", "must not name a user who is also in add");
    }
    transactions.forApp(
        members.app(), sql -> members.remove(sql, leaving) + add(sql, members, joining));
  }

  @GET
  @Path("{topic}/members")
  public Page<Membership> listMembers(
      @PathParam("topic") String topic,
      @QueryParam("limit") @Nullable String limit,
      @QueryParam("cursor") @Nullable String cursor) {
    TopicMembers members = members(access.asBackend(), topic);
    int most = Page.limit(limit);
    String after = Page.position(cursor, String.class).orElse("");
    List<String> users = transactions.unlocked(sql -> members.after(sql, after, most + 1));
    return Page.of(users, most, user -> user).map(user -> new Membership(topic, user));
  }

  @GET
  public Page<Membership> listTopics(
      @QueryParam("user") @Nullable String named,
      @QueryParam("limit") @Nullable String limit,
      @QueryParam("cursor") @Nullable String cursor) {
    String user = access.namedUser(named);
    String app = access.app().name();
    int most = Page.limit(limit);
    String after = Page.position(cursor, String.class).orElse("");
    List<String> topics = memberships.topicsOf(app, user, after, most + 1);
    return Page.of(topics, most, topic -> topic).map(topic -> new Membership(topic, user));
  }

  @DELETE
  @Path("{topic}")
  public void delete(@PathParam("topic") String topic) {
    TopicMembers members = members(access.asBackend(), topic);
    List<String> users = transactions.unlocked(sql -> members.after(sql, "", DELETE_STEP));
    while (!users.isEmpty()) {
      List<String> leaving = users;
      users =
          transactions.forApp(
              members.app(),
              sql -> {
                members.remove(sql, leaving);
                return members.after(sql, leaving.get(leaving.size() - 1), DELETE_STEP);
              });
    }
  }

  private TopicMembers membersForChangeOf(String user, String topic) {
    App app = access.forUser(user);
    if (access.user() != null && app.settings().backendOnly().coversTopic(topic)) {
      throw Problem.about("topic", 403, "Only the app's API key may change this topic's members");
    }
    return members(app, topic);
  }

  private int add(Sql sql, TopicMembers members, List<String> users) {
    Optional<String> full = members.anyFull(sql, users, maxTopicsPerUser);
    if (full.isPresent()) {
      throw full("add", full.get());
    }
    members.add(sql, new LinkedHashSet<>(users), clock.instant());
    return users.size();
  }

  private Problem full(String field, String user) {
    return Problem.about(
        field,
        409,
        "The user %s is already in %d topics, which is the limit"
            .formatted(user, maxTopicsPerUser));
  }

  private static List<String> users(Fields fields, String name) {
    List<String> users = fields.optional(name, Values.list(0, Audience.MAX_LISTED, Values::name));
    return users == null ? List.of() : users;
  }

  private static TopicMembers members(App app, String topic) {
    return new TopicMembers(app.name(), Texts.name("topic", topic));
  }
}
