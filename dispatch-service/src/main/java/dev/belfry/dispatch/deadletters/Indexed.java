package dev.belfry.dispatch.deadletters;

import dev.belfry.contract.DeadLetter;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A letter with the users whom it mentions. */
record Indexed(DeadLetter letter, Set<Mention> mentions) {

  static Indexed of(DeadLetter letter, Redaction redaction) {
    return new Indexed(letter, redaction.mentions(letter));
  }

  Optional<Indexed> without(Predicate<Mention> erased, Redaction redaction) {
    return mentions.stream().noneMatch(erased)
        ? Optional.of(this)
        : redaction.without(letter, erased).map(rest -> of(rest, redaction));
  }

  /** As a PostgreSQL array's text, since an array of arrays cannot be ragged. */
  String hashes() {
    return mentions.stream()
        .map(mention -> Long.toString(Mention.hash(mention.app(), mention.user())))
        .collect(Collectors.joining(",", "{", "}"));
  }
}
