package dev.belfry.standalone.exit;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The exit codes, which scripts depend on. */
public enum Exit {
  OK(0, "Success"),
  FAILED(1, "Belfry refused or failed what was asked, or a check found a fault"),
  BAD_INPUT(2, "A wrong argument, setting or file"),
  CANNOT_START(3, "A port or the data folder is in use, or a store or service did not start"),
  UNREACHABLE(4, "No running Belfry answered");

  private final int code;
  private final String meaning;

  Exit(int code, String meaning) {
    this.code = code;
    this.meaning = meaning;
  }

  public int code() {
    return code;
  }

  public Failure because(String message) {
    return new Failure(this, message);
  }

  public static String table() {
    return Stream.of(values())
        .map(exit -> "  " + exit.code + "  " + exit.meaning)
        .collect(Collectors.joining("\n"));
  }
}
