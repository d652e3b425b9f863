package dev.belfry.gateway.intake;

import dev.belfry.gateway.templates.TemplateLibrary;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Database;
import dev.belfry.pipeline.Lane;
import dev.belfry.settings.GatewaySettings;
import dev.belfry.settings.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Runs an {@link Intake} for each of the two public topics. */
@Singleton
class IntakeStages {
  private final Database database;
  private final TemplateLibrary templates;
  private final Settings settings;
  private final MeterRegistry registry;
  private final Clock clock;
  private final Stages stages;

  IntakeStages(
      Database database,
      TemplateLibrary templates,
      Settings settings,
      MeterRegistry registry,
      Clock clock,
      Stages stages) {
    this.database = database;
    this.templates = templates;
    this.settings = settings;
    this.registry = registry;
    this.clock = clock;
    this.stages = stages;
  }

  @Incoming("gateway-intake")
  CompletionStage<Void> express(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("gateway-intake-bulk")
  CompletionStage<Void> bulk(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  void wire(@Observes Wiring wiring) {
    if (settings.gateway().runs(GatewaySettings.Job.INTAKE)) {
      // The later stages get their batches as these form them.
      wiring.stage(Service.GATEWAY, stage(Lane.EXPRESS).every(Duration.ofMillis(20)));
      wiring.stage(
          Service.GATEWAY, stage(Lane.BULK).every(Duration.ofMillis(50)).takingTurns(true));
      wiring.releases(Service.GATEWAY);
    }
  }

  private Stage<Arrival> stage(Lane lane) {
    return Stage.reading(
            lane.twin("intake"),
            new ArrivalReader(settings, clock),
            new Intake(database, templates, settings, registry, clock))
        .bounded(2000, 6000);
  }
}
