package dev.belfry.benchmarks.bench;

import dev.belfry.benchmarks.Pace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The CPU time that processes have used. */
final class Cpu {
  private static final long MICROS_PER_TICK = 10_000;

  private Cpu() {}

  /** A process with all that it started. */
  static long microsOfTree(long pid) {
    ProcessHandle root = ProcessHandle.of(pid).orElseThrow();
    return Stream.concat(Stream.of(root), root.descendants()).mapToLong(Cpu::micros).sum();
  }

  /** The processes that this one started from a program with this in its name. */
  static long microsOfChildren(String program) {
    return ProcessHandle.current()
        .descendants()
        .filter(
            child ->
                child
                    .info()
                    .command()
                    .map(Path::of)
                    .map(file -> file.getFileName().toString())
                    .orElse("")
                    .contains(program))
        .mapToLong(Cpu::micros)
        .sum();
  }

  /** Waits until this process and all that it started use under half a core, or for a minute. */
  static void awaitLull() {
    long self = ProcessHandle.current().pid();
    Pace twiceASecond = new Pace(2);
    long used = Long.MAX_VALUE;
    for (int look = 1; look <= 120 && used > 250_000; look++) {
      long before = microsOfTree(self);
      twiceASecond.turn(look);
      used = microsOfTree(self) - before;
    }
  }

  static long microsOfSelf() {
    return own(ProcessHandle.current());
  }

  private static long micros(ProcessHandle process) {
    return own(process) + ofEndedChildren(process);
  }

  private static long own(ProcessHandle process) {
    return process.info().totalCpuDuration().map(time -> time.toNanos() / 1000).orElse(0L);
  }

  /** PostgreSQL vacuums in short-lived processes. Only Linux tells what those used. */
  private static long ofEndedChildren(ProcessHandle process) {
    try {
      String stat = Files.readString(Path.of("/proc", Long.toString(process.pid()), "stat"));
      String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
      return (Long.parseLong(fields[13]) + Long.parseLong(fields[14])) * MICROS_PER_TICK;
    } catch (IOException unknown) {
      return 0;
    }
  }
}
