package dev.belfry.standalone.doctor;

import dev.belfry.contract.Texts;
import dev.belfry.standalone.exit.Exit;

/** Prints each finding as it is made, and counts the bad ones. */
final class Findings {
  private static final int LONGEST_LINE = 1000;

  private int faults;
  private int warnings;

  void section(String title) {
    System.out.println(title);
  }

  void fine(String what) {
    print("ok", what);
  }

  /** Something that works, but perhaps not as the operator means it to. */
  void warning(String what, String mend) {
    warnings++;
    print("warning", what);
    print("", mend);
  }

  void fault(String what, String mend) {
    faults++;
    print("FAULT", what);
    print("", mend);
  }

  Exit conclude() {
    System.out.printf("%nFaults: %d. Warnings: %d.%n", faults, warnings);
    return faults == 0 ? Exit.OK : Exit.FAILED;
  }

  private static void print(String mark, String text) {
    System.out.printf("  %-8s %s%n", mark, Texts.printable(text, LONGEST_LINE));
  }
}
