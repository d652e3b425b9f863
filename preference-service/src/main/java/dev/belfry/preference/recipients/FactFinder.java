package dev.belfry.preference.recipients;

import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Resume;
import dev.belfry.preference.choices.Category;
import dev.belfry.preference.decision.Facts;
import dev.belfry.preference.routing.RouteStage;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.Settings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/** Finds what is known of each recipient in a batch. */
record FactFinder(Settings settings) {

  List<Facts> find(Sql sql, List<Recipient> batch, Instant now) {
    List<StoredChoices.Found> stored = StoredChoices.of(sql, batch, now);
    Set<UUID> seen =
        RouteStage.seen(
            sql, batch.stream().filter(FactFinder::escalates).map(RouteStage::id).toList());
    List<Facts> facts = new ArrayList<>(batch.size());
    for (Recipient recipient : batch) {
      AppSettings app = settings.apps().get(recipient.app());
      if (app == null) {
        // It becomes a dead letter, which can be replayed once the settings are mended.
        throw new IllegalStateException("The settings have no app " + recipient.app());
      }
      StoredChoices.Found own = stored.get(facts.size());
      facts.add(
          new Facts(
              recipient,
              app,
              Category.of(recipient.message().content().category(), app, own.preferences()),
              own.threadMuted(),
              own.senderMuted(),
              escalates(recipient) && seen.contains(RouteStage.id(recipient))));
    }
    return facts;
  }

  private static boolean escalates(Recipient recipient) {
    return recipient.resume() instanceof Resume.Escalation;
  }
}
