package dev.belfry.token.recipients;

import dev.belfry.contract.Audience;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.lanes.Cost;
import dev.belfry.pipeline.lanes.ExpressShare;
import dev.belfry.token.topics.TopicMembers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Turns one batch of requests into recipients, and sets aside those that are too large for that.
 */
final class RequestBatch {
  /** A topic with no more members than this is looked up at once, like a list of users. */
  private static final int MOST_AT_ONCE_EXPRESS = 100;

  private static final int MOST_AT_ONCE_BULK = 1000;

  /** A list whose copies of the message come to more is split, so that no batch takes long. */
  private static final long MOST_BYTES_AT_ONCE = 16 << 20;

  private static final int PARTS = 16;

  private final Sql sql;
  private final Outbox outbox;
  private final ExpressShare devices;
  private final boolean express;
  private final Instant now;
  private final UserLookup users;
  private final TokenLookup tokens;
  private final Map<TopicMembers, List<String>> members = new HashMap<>();
  private final List<Request> broadcasts = new ArrayList<>();

  /** {@code devices} counts what the look-ups find, which the intake could not know. */
  RequestBatch(Sql sql, Outbox outbox, Lane lane, ExpressShare devices, Instant now) {
    this.express = lane == Lane.EXPRESS;
    this.sql = sql;
    this.outbox = outbox;
    this.devices = devices;
    this.now = now;
    this.users = new UserLookup(sql, this::send);
    this.tokens = new TokenLookup(sql, outbox, now);
  }

  void add(Request request) {
    if (express && !spend(request.message(), 0)) {
      outbox.send(request.inLane(Lane.BULK));
    } else if (request.to() instanceof Audience.Users listed) {
      if (!split(request, listed.users(), Audience.Users::new)) {
        want(request, listed.users());
      }
    } else if (request.to() instanceof Audience.Devices listed) {
      if (!split(request, listed.devices(), Audience.Devices::new)) {
        tokens.add(request, listed.devices());
      }
    } else if (!(request.to() instanceof Audience.Topic topic) || !addSmall(request, topic)) {
      broadcasts.add(request.inLane(Lane.BULK));
    }
  }

  /** Returns the broadcasts, which have yet to begin. */
  List<Request> finish() {
    tokens.finish().forEach(users::add);
    users.finish();
    return broadcasts;
  }

  private boolean addSmall(Request request, Audience.Topic topic) {
    int most = express ? MOST_AT_ONCE_EXPRESS : MOST_AT_ONCE_BULK;
    List<String> found =
        members.computeIfAbsent(
            new TopicMembers(request.app(), topic.topic()), all -> all.after(sql, "", most + 1));
    Cost cost = new Cost(found.size(), Cost.weight(request.message()));
    if (express && !cost.fitsExpress()) {
      outbox.send(request.inLane(Lane.BULK));
    } else if (found.size() > most || cost.bytes() > Broadcasts.CHARACTERS_PER_PAGE) {
      return false;
    } else if (found.isEmpty()) {
      outbox.send(Broadcasts.nobody(request, now));
    } else {
      spend(request.message(), express ? cost.units() : 0);
      want(request, found);
    }
    return true;
  }

  private <T> boolean split(Request request, List<T> listed, Function<List<T>, Audience> audience) {
    if (listed.size() <= PARTS || Cost.of(request).bytes() <= MOST_BYTES_AT_ONCE) {
      return false;
    }
    int each = (listed.size() + PARTS - 1) / PARTS;
    for (int from = 0; from < listed.size(); from += each) {
      List<T> part = listed.subList(from, Math.min(listed.size(), from + each));
      outbox.send(
          new Request(request.message(), audience.apply(part), request.resume()).inLane(Lane.BULK));
    }
    return true;
  }

  private void want(Request request, List<String> listed) {
    List<String> only = request.resume() == null ? null : request.resume().onlyDevices();
    listed.forEach(user -> users.add(new Wanted(request, user, only)));
  }

  private void send(List<Recipient> recipients) {
    for (Recipient recipient : express ? recipients : List.<Recipient>of()) {
      spend(recipient.message(), recipient.devices().size());
    }
    outbox.sendAll(recipients);
  }

  private boolean spend(Message message, long units) {
    return devices.spend(
        message.app(), ExpressShare.urgent(message.content()), units, message.dueAt());
  }
}
