package dev.belfry.settings;

/** A setting that stops start-up. The message names it and says what is wrong. */
public final class BadSetting extends RuntimeException {
  private final String name;
  private final String cause;

  /** A record's constructor names the setting within its own section; the loader adds the rest. */
  public BadSetting(String name, String cause) {
    super(name + " " + cause, null, false, false);
    this.name = name;
    this.cause = cause;
  }

  BadSetting under(String section) {
    return new BadSetting(section + "." + name, cause);
  }
}
