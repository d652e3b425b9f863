package dev.belfry.settings;

/** A setting that never shows in a log. */
public record Secret(String value) {
  @Override
  public String toString() {
    return "(hidden)";
  }
}
