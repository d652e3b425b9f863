package dev.belfry.token.recipients;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Address;
import dev.belfry.contract.LiveActivity;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.codec.Concerned;
import dev.belfry.token.devices.DeviceIds;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Finds who owns the tokens that requests name, so that the owners' preferences apply. */
final class TokenLookup {
  private static final int TOKENS_PER_QUERY = 1000;

  /** A token in a request, with the id that it has while nobody owns it. */
  private record Named(int listing, Request request, Address address, UUID id) {}

  private record Owner(int listing, String user) {}

  /**
   * What is known of a token: its owner, if it has one.
   *
   * @param left whether it has left the user whose it was when the request was made
   */
  private record Holding(@Nullable String user, @Nullable String deviceId, boolean left) {}

  private final Sql sql;
  private final Outbox outbox;
  private final Instant now;
  private final List<Named> waiting = new ArrayList<>();
  private final Map<Owner, Wanted> owners = new LinkedHashMap<>();
  private int listings;

  TokenLookup(Sql sql, Outbox outbox, Instant now) {
    this.sql = sql;
    this.outbox = outbox;
    this.now = now;
  }

  void add(Request request, List<Address> addresses) {
    listings++;
    Set<UUID> seen = new HashSet<>();
    for (Address address : addresses) {
      Named named =
          new Named(listings, request, address, DeviceIds.of(request.app(), address, null));
      if (seen.add(named.id())) {
        waiting.add(named);
      }
      if (waiting.size() == TOKENS_PER_QUERY) {
        lookUp();
      }
    }
  }

  /** Returns the owners, each with those of their devices that the request named. */
  Collection<Wanted> finish() {
    if (!waiting.isEmpty()) {
      lookUp();
    }
    return owners.values();
  }

  private void lookUp() {
    List<Holding> holdings = query();
    List<Concerned> owned = new ArrayList<>(waiting.size());
    for (Named named : waiting) {
      Request request = named.request();
      owned.add(
          new Concerned(
              request.app(),
              request.notificationId(),
              holdings.get(owned.size()).user(),
              null,
              null,
              request.began(),
              true,
              false));
    }
    // One who was erased and has come back is somebody new.
    Withdrawn withdrawn = new Withdrawals(Service.TOKEN).knownAmong(sql, owned);
    for (int position = 0; position < waiting.size(); position++) {
      Named named = waiting.get(position);
      Holding holding = holdings.get(position);
      String user = holding.user();
      boolean left = holding.left() || withdrawn.erased(owned.get(position));
      if (left || user == null || named.request().resume() != null) {
        // One that had no owner when it began to wait goes on under that id in the history.
        sendOwnerless(named, left);
      } else {
        Wanted wanted =
            owners.computeIfAbsent(
                new Owner(named.listing(), user),
                owner -> new Wanted(named.request(), owner.user(), new ArrayList<>()));
        requireNonNull(wanted.only()).add(requireNonNull(holding.deviceId()));
      }
    }
    waiting.clear();
  }

  /** A shared token gets the notification once, as its latest owner's. */
  private List<Holding> query() {
    return sql.lookUp(
        """
        SELECT d.user_id, d.id, EXISTS (
          SELECT FROM token.sign_outs gone
          WHERE gone.id BETWEEN low AND high AND gone.at >= began
            AND (d.id IS NULL OR gone.since <= began AND d.first_registered_at > began AND NOT EXISTS (
              SELECT FROM token.sign_outs own WHERE own.id = d.id AND began BETWEEN own.since AND own.at))
          OFFSET 0)
        FROM unnest(?, ?, ?, ?) WITH ORDINALITY AS wanted (low, high, named, began, n)
        LEFT JOIN LATERAL (
          SELECT user_id, id, first_registered_at FROM token.devices
          WHERE id BETWEEN low AND high AND token = named AND retired_reason IS NULL
          ORDER BY last_registered_at DESC LIMIT 1) d ON true
        ORDER BY n
        """,
        row -> new Holding(row.getString(1), row.getString(2), row.getBoolean(3)),
        Column.uuids(waiting, named -> DeviceIds.lowest(named.id())),
        Column.uuids(waiting, named -> DeviceIds.highest(named.id())),
        Column.texts(waiting, named -> named.address().token()),
        Column.instants(waiting, named -> named.request().began()));
  }

  /** Only the sender knows what an unregistered token is for, so its kind is taken to fit. */
  private void sendOwnerless(Named named, boolean left) {
    Message message = named.request().message();
    LiveActivity activity = message.content().liveActivity();
    Device device =
        new Device(
            named.id().toString(),
            named.address(),
            TokenKinds.needed(named.address().provider(), message.content()),
            null,
            null,
            activity == null ? null : activity.activityId(),
            null);
    Recipient recipient =
        new Recipient(message, null, List.of(device), null, true, named.request().resume());
    if (!left && TokenKinds.fits(device, message.content())) {
      outbox.send(recipient);
    } else {
      String detail =
          left
              ? "Its user has signed out since"
              : "Its provider cannot carry this kind of notification";
      outbox.send(Outcome.of(recipient, Status.SUPPRESSED, now).because("no-device", detail));
    }
  }
}
