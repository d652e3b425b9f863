package dev.belfry.stores;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;

/** A PostgreSQL server in a child process. Commits are as durable as on any other. */
public final class Postgres extends ProcessStore {
  private static final String USER = "belfry";
  private static final List<String> CONFIGURATION =
      List.of(
          "listen_addresses=127.0.0.1",
          "unix_socket_directories=",
          "fsync=on",
          "synchronous_commit=on",
          "max_connections=300",
          // Only what is used of it takes memory.
          "shared_buffers=512MB",
          "work_mem=8MB",
          "wal_level=minimal",
          "max_wal_senders=0",
          "max_wal_size=2GB",
          "checkpoint_timeout=15min",
          "random_page_cost=1.1",
          "jit=off",
          "max_parallel_workers_per_gather=0",
          "log_checkpoints=off",
          // A failed statement's text and values would put users' data in the log.
          "log_error_verbosity=terse",
          "log_min_error_statement=panic");

  private final Path data;

  Postgres(Path folder) {
    // SIGINT is PostgreSQL's fast shutdown; after SIGTERM it would wait for its clients.
    super("PostgreSQL", folder, Child.Signal.INT);
    this.data = folder.resolve("data");
  }

  public String url() {
    return "jdbc:postgresql://127.0.0.1:" + port() + "/postgres";
  }

  /** Connections without a pool. */
  public DataSource dataSource() {
    PGSimpleDataSource source = new PGSimpleDataSource();
    source.setUrl(url());
    source.setUser(USER);
    source.setPassword(password());
    return source;
  }

  @Override
  public Map<String, String> settings() {
    return Map.of(
        "BELFRY_POSTGRES_URL", url(),
        "BELFRY_POSTGRES_USERNAME", USER,
        "BELFRY_POSTGRES_PASSWORD", password());
  }

  @Override
  List<String> prepare() throws IOException {
    Path programs = Binaries.postgres(folder()).resolve("bin");
    if (!Files.exists(data)) {
      Folders.makeWhole(data, draft -> initialise(programs, draft));
    }
    // PostgreSQL insists on this, and a folder restored from a backup may have lost it.
    Files.setPosixFilePermissions(data, PosixFilePermissions.fromString("rwx------"));
    // Any earlier server has ended by now, but its process id may have gone to another program.
    Files.deleteIfExists(data.resolve("postmaster.pid"));
    List<String> command = unprivileged(programs.resolve("postgres"));
    command.addAll(List.of("-D", data.toString(), "-p", Integer.toString(port())));
    CONFIGURATION.forEach(setting -> command.addAll(List.of("-c", setting)));
    return command;
  }

  @Override
  boolean serves() throws IOException {
    return Files.readAllLines(data.resolve("postmaster.pid")).stream()
        .anyMatch(line -> line.strip().equals("ready"));
  }

  private void initialise(Path programs, Path draft) throws IOException {
    password();
    List<String> command = unprivileged(programs.resolve("initdb"));
    command.addAll(
        List.of(
            "--pgdata=" + draft,
            "--username=" + USER,
            "--pwfile=" + passwordFile(),
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--locale=C"));
    Process initdb = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(initdb.getInputStream().readAllBytes(), UTF_8).strip();
    if (initdb.onExit().join().exitValue() != 0) {
      throw new IOException(
          said.startsWith("unshare")
              ? "it refuses to run as root; run Belfry as another user (" + said + ")"
              : said);
    }
  }

  /** PostgreSQL refuses to run as root. In a user namespace of its own it is nobody. */
  private static List<String> unprivileged(Path program) {
    List<String> command = new ArrayList<>();
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(List.of("unshare", "--user"));
    }
    command.add(program.toString());
    return command;
  }
}
