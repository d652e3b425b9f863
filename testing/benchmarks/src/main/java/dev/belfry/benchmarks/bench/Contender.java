package dev.belfry.benchmarks.bench;

import dev.belfry.stores.Folders;
import dev.belfry.stores.Ports;
import dev.belfry.stores.Postgres;
import dev.belfry.stores.Stores;
import dev.belfry.testbed.Build;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Standalone;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One of the two builds in a {@link Comparison}, running in one JVM, with its figures. Its
 * PostgreSQL is started from here, since {@code belfry up} would restart one of its own.
 */
final class Contender implements AutoCloseable {
  private final Rig rig;
  private final Build build;
  private final Figures figures;
  private final Path postgresFolder;
  private final Postgres postgres;
  private final Standalone belfry;
  private @Nullable Backend backend;

  Contender(Rig rig, Build build, String name, Figures figures) {
    this.rig = rig;
    this.build = build;
    this.figures = figures;
    rig.progress.say("Starting %s", build.name());
    Path stores = rig.folder(name + "-stores");
    this.postgresFolder = stores.resolve("postgres");
    this.postgres = Stores.in(stores, Ports.free()).postgres();
    postgres.start();
    Setup setup = rig.setup(name).installedIn(build.home());
    postgres.settings().forEach(setup::environment);
    try {
      this.belfry = Standalone.start(setup);
    } catch (RuntimeException | AssertionError e) {
      postgres.stop();
      throw e;
    }
  }

  void restart() {
    belfry.stop();
    Cpu.awaitLull();
    long began = System.nanoTime();
    belfry.start();
    note(Measure.START_UP, (System.nanoTime() - began) / 1e9);
    Cpu.awaitLull();
    noteMemory(Measure.MEMORY_AT_START);
  }

  void populate() {
    new Population(rig, belfry).growTo(rig.users);
  }

  void warmUp() throws Exception {
    rig.warmUp(Measure.EVENTS, () -> backend().events(rig.users));
  }

  void events() throws InterruptedException {
    long before = cpuMicros();
    double rate = backend().events(rig.users);
    note(Measure.CPU, (cpuMicros() - before) / (double) rig.users);
    note(Measure.EVENTS, rate);
    noteMemory(Measure.MEMORY_AFTER_LOAD);
    Cpu.awaitLull();
  }

  void eventsThroughBacklog() throws InterruptedException {
    int count = rig.users / 2;
    long before = cpuMicros();
    backend().eventsThroughBacklog(count);
    note(Measure.CPU_THROUGH_BACKLOG, (cpuMicros() - before) / (double) count);
    Cpu.awaitLull();
  }

  /** Has PostgreSQL do now what it would else do during a later round, its own or the other's. */
  void tidy() throws SQLException {
    try (Connection database = postgres.dataSource().getConnection();
        Statement statement = database.createStatement()) {
      statement.execute("VACUUM ANALYZE");
      statement.execute("CHECKPOINT");
    }
  }

  /** Stops PostgreSQL for good, and leaves records waiting on every topic. */
  WaitingRecords pause() {
    postgres.stop();
    return WaitingRecords.leave(backend().broker(), rig.sink);
  }

  long cpuMicros() {
    return processes().map(Cpu::microsOfTree).sum();
  }

  void note(Measure measure, double value) {
    figures.add(measure, value);
    rig.progress.say(
        "%s, %s: %s%s", measure.label, build.name(), Report.number(value), measure.unit);
  }

  @Override
  public void close() {
    try (belfry;
        Backend last = backend) {
      // Without its PostgreSQL a clean stop would only wait.
      if (!postgres.running()) {
        Rig.kill(belfry);
      }
    } finally {
      postgres.stop();
    }
  }

  /** Made late, so that its clients have not seen the broker restart. */
  private Backend backend() {
    if (backend == null) {
      backend = new Backend(rig, belfry);
    }
    return backend;
  }

  private void noteMemory(Measure measure) {
    note(measure, processes().map(Memory::kilobytesOfTree).sum() / 1024.0);
  }

  private LongStream processes() {
    if (!postgres.running()) {
      return LongStream.of(belfry.pid());
    }
    String pidFile = Folders.read(postgresFolder.resolve("data/postmaster.pid")).orElseThrow();
    return LongStream.of(belfry.pid(), Long.parseLong(pidFile.lines().findFirst().orElseThrow()));
  }
}
