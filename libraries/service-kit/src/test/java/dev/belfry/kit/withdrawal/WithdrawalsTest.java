package dev.belfry.kit.withdrawal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.kit.Carriers;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Migrations;
import dev.belfry.pipeline.Command;
import dev.belfry.pipeline.Delivery;
import dev.belfry.stores.Ports;
import dev.belfry.stores.Postgres;
import dev.belfry.stores.Stores;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the pipeline's stages see of withdrawals, on a real PostgreSQL. */
class WithdrawalsTest {
  private static final Withdrawals WITHDRAWALS = new Withdrawals(Service.TOKEN);
  private static final Instant LATER = Instant.parse("2026-02-01T00:00:00Z");

  private static Postgres postgres;
  private static Database database;

  @BeforeAll
  static void start(@TempDir Path folder) {
    postgres = Stores.in(folder, Ports.free()).postgres();
    postgres.start();
    Migrations.migrate(postgres.dataSource(), "token", "kit");
    database = new Database(postgres.dataSource());
  }

  @AfterAll
  static void stop() {
    postgres.stop();
  }

  @Test
  void theReplicaThatRecordsOneKnowsItAtOnce() {
    Delivery delivery = Carriers.delivery(Carriers.message("own", "Hi"), "ann");
    database.run(
        sql -> {
          assertThat(WITHDRAWALS.knownAmong(sql, List.of(delivery)).erased(delivery)).isFalse();
          WITHDRAWALS.record(sql, new Command.Erase("demo", "ann", LATER));
          assertThat(WITHDRAWALS.knownAmong(sql, List.of(delivery)).erased(delivery)).isTrue();
        });
  }

  @Test
  void anotherReplicasBecomesKnown() {
    Delivery delivery = Carriers.delivery(Carriers.message("other", "Hi"), "bob");
    database.run(
        sql -> {
          assertThat(WITHDRAWALS.knownAmong(sql, List.of(delivery)).cancelled(delivery)).isFalse();
          sql.update(
              "INSERT INTO token.withdrawals VALUES (?, ?, (extract(epoch FROM clock_timestamp()) * 1e6)::bigint, ?)",
              Withdrawals.notificationKey("demo", "other"),
              LATER,
              WithdrawalFilter.hint("demo", "other"));
          Awaitility.await()
              .pollInSameThread()
              .until(() -> WITHDRAWALS.knownAmong(sql, List.of(delivery)).cancelled(delivery));
        });
  }
}
