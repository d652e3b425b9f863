package dev.belfry.gateway.intake;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.InvalidInput;
import dev.belfry.gateway.history.StatusTotals;
import dev.belfry.gateway.templates.Filled;
import dev.belfry.gateway.templates.TemplateLibrary;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.avatars.AvatarLinks;
import dev.belfry.pipeline.codec.Concerned;
import dev.belfry.pipeline.lanes.ExpressShare;
import dev.belfry.settings.Settings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The one way in. A request is remembered with the record that brought it before it is passed on,
 * so a crash in between passes it on again and only a producer's repeat is dropped.
 */
final class Intake implements Stage.Handler<Arrival> {
  /** Templates can make small requests large, so a batch of them is passed on in parts. */
  private static final int MOST_FILLED_CHARACTERS = 4 << 20;

  private final Database database;
  private final TemplateLibrary templates;
  private final Schedule schedule;
  private final RequestStore store;
  private final ArrivalReader reader;
  private final AvatarLinks links;
  private final ExpressShare share;
  private final Clock clock;
  private final Map<String, Counter> accepted = new HashMap<>();
  private final Map<String, Counter> repeated = new HashMap<>();

  Intake(
      Database database,
      TemplateLibrary templates,
      Settings settings,
      MeterRegistry registry,
      Clock clock) {
    this.database = database;
    this.templates = templates;
    this.schedule = new Schedule(database);
    this.reader = new ArrivalReader(settings, clock);
    this.links = AvatarLinks.of(settings);
    this.store = new RequestStore(clock);
    this.share = ExpressShare.of(settings);
    this.clock = clock;
    for (String app : settings.apps().keySet()) {
      accepted.put(app, registry.counter("belfry.requests", "app", app, "result", "accepted"));
      repeated.put(app, registry.counter("belfry.requests", "app", app, "result", "repeat"));
    }
  }

  /** It may have been remembered before it crashed, and its replay must not be a repeat. */
  @Override
  public void beforeQuarantine(ConsumerRecord<String, byte[]> record) {
    Concerned concerned = reader.concerned(record, clock.instant());
    if (concerned != null) {
      NotificationKey key = new NotificationKey(concerned.app(), concerned.notificationId());
      database.run(
          sql -> {
            AcceptedRequest known = Requests.find(sql, key);
            if (known != null && known.source() == Arrival.source(record)) {
              Requests.forget(sql, key);
            }
          });
    }
  }

  @Override
  public void handle(List<Arrival> batch, Outbox outbox) {
    Instant now = clock.instant();
    TemplateLibrary.Shelf shelf = templates.shelf();
    Map<NotificationKey, Prepared> part = new LinkedHashMap<>(batch.size() * 2);
    Map<Arrival.Valid, InvalidInput> unfilled = new LinkedHashMap<>();
    List<Arrival.Valid> copies = new ArrayList<>();
    long characters = 0;
    for (Arrival arrival : batch) {
      if (!(arrival instanceof Arrival.Valid valid)) {
        ((Arrival.Invalid) arrival).reject(outbox);
      } else if (part.containsKey(valid.key())) {
        copies.add(valid);
      } else {
        try {
          Filled filled =
              valid.request().template() == null
                  ? null
                  : shelf.fill(valid.owner(), valid.request());
          if (filled != null) {
            Admission.checkCarried(valid.request(), valid.record().serializedValueSize(), filled);
          }
          part.put(valid.key(), Prepared.of(valid, filled, links));
          characters += filled == null ? 0 : filled.characters();
        } catch (InvalidInput e) {
          unfilled.put(valid, e);
        }
      }
      if (characters > MOST_FILLED_CHARACTERS) {
        passOn(part.values(), now, outbox);
        part.clear();
        characters = 0;
      }
    }
    passOn(part.values(), now, outbox);
    if (!unfilled.isEmpty()) {
      rejectUnfilled(unfilled, outbox);
    }
    if (!copies.isEmpty()) {
      handle(redeliveredAmong(copies), outbox);
    }
  }

  /**
   * With copies on several partitions, the one that came first before a crash may not come first
   * now.
   */
  private List<Arrival> redeliveredAmong(List<Arrival.Valid> copies) {
    Map<NotificationKey, AcceptedRequest> known =
        database.call(
            sql -> Requests.find(sql, copies.stream().map(Arrival.Valid::key).distinct().toList()));
    List<Arrival> redelivered = new ArrayList<>();
    for (Arrival.Valid copy : copies) {
      AcceptedRequest first = known.get(copy.key());
      if (first != null && !copy.repeats(first)) {
        known.remove(copy.key());
        redelivered.add(copy);
      } else {
        count(repeated, copy);
      }
    }
    return redelivered;
  }

  private void passOn(Collection<Prepared> part, Instant now, Outbox outbox) {
    if (part.isEmpty()) {
      return;
    }
    Map<NotificationKey, AcceptedRequest> known = database.call(sql -> remember(sql, part));
    List<Request> due = new ArrayList<>(part.size());
    List<Request> later = new ArrayList<>();
    for (Prepared prepared : part) {
      AcceptedRequest first = known.get(prepared.arrival().key());
      if (prepared.arrival().repeats(first)) {
        count(repeated, prepared.arrival());
        continue;
      }
      count(accepted, prepared.arrival());
      prepared.avatars().forEach(outbox::send);
      Request request =
          first == null ? prepared.request() : prepared.asAcceptedAt(first.summary().acceptedAt());
      Instant dueAt = request.message().dueAt();
      (dueAt.isAfter(now) ? later : due).add(share.admit(request, dueAt));
    }
    outbox.sendAll(due);
    schedule.add(later, now, outbox);
  }

  private Map<NotificationKey, AcceptedRequest> remember(Sql sql, Collection<Prepared> part) {
    List<Requests.Candidate> candidates = new ArrayList<>(part.size());
    part.forEach(prepared -> candidates.add(prepared.candidate()));
    Map<NotificationKey, AcceptedRequest> known = store.store(sql, candidates);
    StatusTotals.open(
        sql,
        candidates.stream()
            .map(Requests.Candidate::request)
            .filter(each -> known.getOrDefault(each.key(), each).source() == each.source())
            .toList());
    return known;
  }

  /** A repeat is dropped as ever, although its template has changed or gone since. */
  private void rejectUnfilled(Map<Arrival.Valid, InvalidInput> unfilled, Outbox outbox) {
    Map<NotificationKey, AcceptedRequest> known =
        database.call(
            sql -> Requests.find(sql, unfilled.keySet().stream().map(Arrival.Valid::key).toList()));
    unfilled.forEach(
        (arrival, fault) -> {
          AcceptedRequest first = known.get(arrival.key());
          if (arrival.repeats(first)) {
            count(repeated, arrival);
            return;
          }
          if (first != null) {
            // This record passed before a crash and fails now. Its replay must not be a repeat.
            database.run(sql -> Requests.forget(sql, arrival.key()));
          }
          new Arrival.Invalid(
                  arrival.record(),
                  arrival,
                  arrival.began(),
                  "template-failed",
                  requireNonNull(fault.getMessage()))
              .reject(outbox);
        });
  }

  private static void count(Map<String, Counter> counters, Arrival.Valid arrival) {
    requireNonNull(counters.get(arrival.app())).increment();
  }
}
