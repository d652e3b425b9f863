package dev.belfry.preference.tallies;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Subject;

/** A user, within their app. */
public record TallyOwner(String app, String user) {
  /** The user of a record that is known to have one. */
  public static TallyOwner of(Subject subject) {
    return new TallyOwner(subject.app(), requireNonNull(subject.user()));
  }
}
