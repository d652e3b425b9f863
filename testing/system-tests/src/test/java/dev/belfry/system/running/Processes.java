package dev.belfry.system.running;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.testbed.Standalone;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.stream.Stream;

/** The processes that make up an instance. */
final class Processes {
  private Processes() {}

  static List<ProcessHandle> of(Standalone belfry) {
    ProcessHandle main = ProcessHandle.of(belfry.pid()).orElseThrow();
    return Stream.concat(Stream.of(main), main.descendants()).toList();
  }

  /** An orphan that nobody collects counts as alive, but has lost its command. */
  static void awaitEnd(List<ProcessHandle> processes) {
    Waiting.patiently()
        .untilAsserted(
            () -> assertThat(processes).noneMatch(process -> process.info().command().isPresent()));
  }
}
