package dev.belfry.testbed;

import static java.util.Objects.requireNonNull;

import dev.belfry.stores.Child;
import dev.belfry.stores.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The belfry script. It runs what is built, and sees none of this JVM's BELFRY_ variables. */
public final class Cli {
  /** How a command ended, and what it printed. */
  public record Result(int exit, String out, String err) {}

  private final Path home;
  private final Map<String, String> environment;

  private Cli(Path home, Map<String, String> environment) {
    this.home = home;
    this.environment = environment;
  }

  /** The script in a checkout or an unpacked archive. */
  public static Cli in(Path home) {
    return new Cli(home, Map.of("BELFRY_NO_BUILD", "1"));
  }

  /** Runs this checkout's script to its end. */
  public static Result run(String... arguments) {
    return in(Checkout.root()).call(arguments);
  }

  public Cli with(Map<String, String> variables) {
    Map<String, String> both = new HashMap<>(environment);
    both.putAll(variables);
    return new Cli(home, both);
  }

  public Result call(String... arguments) {
    return feed("", arguments);
  }

  /** Runs a command to its end, in an empty folder, with that text as its standard input. */
  public Result feed(String input, String... arguments) {
    try {
      Path folder = Files.createTempDirectory("belfry-command");
      Process process =
          program(List.of(arguments))
              .directory(folder.toFile())
              .redirectInput(Files.writeString(folder.resolve("in"), input).toFile())
              .redirectOutput(folder.resolve("out").toFile())
              .redirectError(folder.resolve("err").toFile())
              .start();
      try {
        int exit = process.onExit().orTimeout(2, TimeUnit.MINUTES).join().exitValue();
        return new Result(
            exit, Files.readString(folder.resolve("out")), Files.readString(folder.resolve("err")));
      } finally {
        process.destroyForcibly();
        Folders.delete(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Starts a command that appends all its output to the log, and cannot outlive this JVM. */
  Child start(Path log, List<String> arguments) {
    ProcessBuilder program =
        program(arguments)
            .directory(requireNonNull(log.getParent()).toFile())
            .redirectError(Redirect.appendTo(log.toFile()));
    return Child.start(program, Child.Signal.KILL);
  }

  private ProcessBuilder program(List<String> arguments) {
    ProcessBuilder program = new ProcessBuilder(home.resolve("belfry").toString());
    program.command().addAll(arguments);
    program.environment().keySet().removeIf(name -> name.startsWith("BELFRY_"));
    program.environment().put("JAVA_HOME", System.getProperty("java.home"));
    program.environment().putAll(environment);
    return program;
  }
}
