package dev.belfry.token.retirement;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Fields;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Values;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.settings.Settings;
import dev.belfry.token.devices.Retired;
import dev.belfry.token.devices.Transactions;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.UriInfo;
import java.io.InputStream;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Undoes retirements. It cannot take a token from a newer owner, whose registration deleted the old
 * owner's row, and it leaves alone the tokens that their installation has replaced. Nor does it
 * take a user past {@code max-per-user}.
 */
@Path("/v1/devices")
@Produces(MediaType.APPLICATION_JSON)
public class RestoreResource {
  private static final Set<String> FILTERS = Set.of("since", "until", "provider", "reason", "user");
  private static final int STEP = 2000;

  /** How many devices are active again. */
  public record Restored(long restored) {}

  private record Filter(
      Instant until, @Nullable Provider provider, @Nullable String reason, @Nullable String user) {}

  private final Access access;
  private final Bodies bodies;
  private final Transactions transactions;
  private final Clock clock;

  private final int maxPerUser;

  RestoreResource(
      Access access, Bodies bodies, Transactions transactions, Settings settings, Clock clock) {
    this.maxPerUser = settings.devices().maxPerUser();
    this.access = access;
    this.bodies = bodies;
    this.transactions = transactions;
    this.clock = clock;
  }

  @POST
  @Path("restore")
  public Restored restore(InputStream body, UriInfo uri) {
    String app = access.asBackend().name();
    ObjectNode given = Values.object("", bodies.optionalJson(body, Bodies.SMALL));
    // A filter in the query counts too: to overlook it would restore everything.
    uri.getQueryParameters().forEach((name, values) -> given.put(name, String.join(",", values)));
    Fields fields = Fields.of(given, "", FILTERS);
    Filter filter =
        new Filter(
            requireNonNullElse(fields.optional("until", Values::instant), clock.instant()),
            fields.optional("provider", Values.oneOf(Provider.class)),
            fields.optional("reason", Values::name),
            fields.optional("user", Values::name));
    Instant since = requireNonNullElse(fields.optional("since", Values::instant), Instant.EPOCH);
    long restored = 0;
    while (true) {
      List<Map.Entry<UUID, Instant>> found = find(app, filter, since);
      if (!found.isEmpty()) {
        restored += revive(app, found);
      }
      if (found.size() < STEP) {
        return new Restored(restored);
      }
      since = found.get(STEP - 1).getValue();
    }
  }

  /**
   * The search can be long, so it runs outside the app's lock. It passes over full users, so what
   * one step leaves retired the next does not find again.
   */
  private List<Map.Entry<UUID, Instant>> find(String app, Filter filter, Instant since) {
    return transactions.unlocked(
        sql ->
            sql.query(
                """
                SELECT id, retired_at FROM (
                  SELECT * FROM token.devices WHERE retired_at BETWEEN ? AND ?
                  ORDER BY retired_at OFFSET 0) d
                WHERE app = ? AND retired_reason <> ? AND provider = coalesce(?, provider)
                  AND lower(retired_reason) = lower(coalesce(?, retired_reason))
                  AND user_id = coalesce(?, user_id)
                  AND (SELECT count(*) FROM token.devices
                       WHERE app = d.app AND user_id = d.user_id AND retired_reason IS NULL) < ?
                ORDER BY retired_at LIMIT ?
                """,
                row -> Map.entry(row.getObject("id", UUID.class), Sql.instant(row, "retired_at")),
                since,
                filter.until(),
                app,
                Retired.REPLACED,
                filter.provider(),
                filter.reason(),
                filter.user(),
                maxPerUser,
                STEP));
  }

  /** One that went unseen counts as registered now, or the next sweep would retire it again. */
  private int revive(String app, List<Map.Entry<UUID, Instant>> found) {
    return transactions.forApp(
        app,
        sql ->
            sql.update(
                """
                UPDATE token.devices
                SET retired_at = NULL, retired_reason = NULL, last_registered_at =
                    CASE WHEN retired_reason = ? THEN ? ELSE last_registered_at END
                WHERE retired_reason <> ? AND id = ANY(ARRAY(
                  SELECT id FROM (
                    SELECT id, app, user_id, row_number() OVER (
                      PARTITION BY user_id ORDER BY last_registered_at DESC, id) AS nth
                    FROM token.devices WHERE id = ANY(?) AND retired_reason <> ?) d
                  WHERE nth + (SELECT count(*) FROM token.devices
                               WHERE app = d.app AND user_id = d.user_id
                                 AND retired_reason IS NULL) <= ?))
                """,
                Retired.UNSEEN,
                clock.instant(),
                Retired.REPLACED,
                Column.uuids(found, Map.Entry::getKey),
                Retired.REPLACED,
                maxPerUser));
  }
}
