package dev.belfry.benchmarks.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The memory that processes hold, with shared pages divided among their sharers. Linux only. */
final class Memory {
  private static final Pattern PSS = Pattern.compile("(?m)^Pss: +(\\d+) kB");

  private Memory() {}

  /** A process with all that it started. */
  static long kilobytesOfTree(long pid) {
    ProcessHandle root = ProcessHandle.of(pid).orElseThrow();
    return Stream.concat(Stream.of(root), root.descendants()).mapToLong(Memory::kilobytes).sum();
  }

  private static long kilobytes(ProcessHandle process) {
    try {
      Matcher found =
          PSS.matcher(
              Files.readString(Path.of("/proc", Long.toString(process.pid()), "smaps_rollup")));
      return found.find() ? Long.parseLong(found.group(1)) : 0;
    } catch (IOException endedOrNotLinux) {
      return 0;
    }
  }
}
