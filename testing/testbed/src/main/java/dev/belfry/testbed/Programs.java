package dev.belfry.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Runs other people's programs. */
public final class Programs {
  private Programs() {}

  /** Returns what the program said, and fails with that unless it succeeds. */
  public static String run(Object... command) throws IOException {
    List<String> words = Stream.of(command).map(Object::toString).toList();
    Process process = new ProcessBuilder(words).redirectErrorStream(true).start();
    process.getOutputStream().close();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    int exit = process.onExit().join().exitValue();
    if (exit != 0) {
      throw new AssertionError("%s ended with code %d:%n%s".formatted(words.get(0), exit, said));
    }
    return said;
  }
}
