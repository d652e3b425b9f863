package dev.belfry.preference.tallies;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Subject;

/** A user, within their app. */
public record Owner(String app, String user) {
  /** The user of a record that is known to have one. */
  public static Owner of(Subject subject) {
    return new Owner(subject.app(), requireNonNull(subject.user()));
  }
}
