package dev.belfry.token.recipients;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Address;
import dev.belfry.contract.LiveActivity;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.pipeline.Device;
import dev.belfry.contract.pipeline.Message;
import dev.belfry.contract.pipeline.Recipient;
import dev.belfry.contract.pipeline.Request;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.token.devices.DeviceIds;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** Finds who owns the tokens that requests name, so that the owners' preferences apply. */
final class TokenLookup {
  private static final int TOKENS_PER_QUERY = 1000;

  /** A token in a request, with the id that it has while nobody owns it. */
  private record Named(int listing, Request request, Address address, UUID id) {}

  private record Owner(int listing, String user) {}

  private record Holding(int position, String user, String deviceId) {}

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
      if (request.resume() != null) {
        // It had no owner when it began to wait, and its history goes on under that id.
        sendOwnerless(named);
      } else if (seen.add(named.id())) {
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
    Map<Integer, Holding> holdings = new HashMap<>();
    query().forEach(holding -> holdings.put(holding.position(), holding));
    for (int position = 0; position < waiting.size(); position++) {
      Named named = waiting.get(position);
      Holding holding = holdings.get(position);
      if (holding == null) {
        sendOwnerless(named);
      } else {
        Wanted wanted =
            owners.computeIfAbsent(
                new Owner(named.listing(), holding.user()),
                owner -> new Wanted(named.request(), owner.user(), new ArrayList<>()));
        requireNonNull(wanted.only()).add(holding.deviceId());
      }
    }
    waiting.clear();
  }

  /** A shared token gets the notification once, as its latest owner's. */
  private List<Holding> query() {
    return sql.lookUp(
        """
        SELECT n, user_id, id FROM unnest(?, ?, ?) WITH ORDINALITY AS wanted (low, high, named, n),
        LATERAL (SELECT user_id, id FROM token.devices
                 WHERE id BETWEEN low AND high AND token = named AND retired_reason IS NULL
                 ORDER BY last_registered_at DESC LIMIT 1) d
        """,
        row -> new Holding(row.getInt(1) - 1, row.getString(2), row.getString(3)),
        Column.uuids(waiting, named -> DeviceIds.lowest(named.id())),
        Column.uuids(waiting, named -> DeviceIds.highest(named.id())),
        Column.texts(waiting, named -> named.address().token()));
  }

  /** Only the sender knows what an unregistered token is for, so its kind is taken to fit. */
  private void sendOwnerless(Named named) {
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
    if (TokenKinds.fits(device, message.content())) {
      outbox.send(recipient);
    } else {
      outbox.send(
          Outcome.of(recipient, Status.SUPPRESSED, now)
              .because("no-device", "Its provider cannot carry this kind of notification"));
    }
  }
}
