package dev.belfry.dispatch.deadletters;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Topics;
import dev.belfry.pipeline.InnerTopics;
import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the users in a letter and takes them out, in one walk, so that the two cannot disagree.
 *
 * @param apps the configured apps' names
 */
record Redaction(Set<String> apps) {

  Set<Mention> mentions(DeadLetter letter) {
    Set<Mention> all = new HashSet<>();
    var unused =
        without(
            letter,
            mention -> {
              all.add(mention);
              return false;
            });
    return all;
  }

  /** What is left of a letter without the erased; nothing if it was for them alone. */
  Optional<DeadLetter> without(DeadLetter letter, Predicate<Mention> erased) {
    if (letter.topic().equals(InnerTopics.COMMANDS)) {
      // An erasure that crashed must stay, or nobody could replay it.
      return Optional.of(letter);
    }
    Set<String> found = new HashSet<>();
    Predicate<Mention> noting =
        mention -> {
          boolean goes = erased.test(mention);
          if (goes) {
            found.add(mention.user());
          }
          return goes;
        };
    OriginalRecord original =
        new OriginalRecord(requireNonNullElse(letter.originalBytes(), new byte[0]));
    Findings findings =
        letter.topic().startsWith(Topics.NOTIFICATIONS)
            ? inRejected(letter, original, noting)
            : inOwn(letter, original, noting);
    boolean own =
        letter.user() != null
            && noting.test(new Mention(letter.app(), letter.user(), findings.began()));
    if (found.isEmpty()) {
      return Optional.of(letter);
    }
    RedactionCount redacted = findings.redacted();
    if (redacted.left() == 0 && (redacted.gone() > 0 || own || findings.keyed())) {
      return Optional.empty();
    }
    return Optional.of(rest(letter, original, own, findings.keyed(), found));
  }

  /**
   * What became of an original.
   *
   * @param keyed whether the letter's key names an erased user
   */
  private record Findings(RedactionCount redacted, boolean keyed, Instant began) {}

  /** A key of the form {@code app/user}. */
  private record Key(String app, String user) {}

  private Findings inRejected(
      DeadLetter letter, OriginalRecord original, Predicate<Mention> erased) {
    Key key = split(letter);
    RejectedRequest request =
        new RejectedRequest(letter.app(), key == null ? null : key.app(), letter.at(), erased);
    boolean keyed = false;
    if (letter.key() != null) {
      keyed = request.erasedIn(original).test(letter.key());
      keyed |= key != null && names(key, letter, letter.at(), erased);
    }
    return new Findings(request.strike(original), keyed, letter.at());
  }

  private Findings inOwn(DeadLetter letter, OriginalRecord original, Predicate<Mention> erased) {
    Key key = split(letter);
    InnerRecords records =
        new InnerRecords(key == null ? letter.app() : key.app(), letter.at(), erased);
    RedactionCount redacted = records.strike(original);
    return new Findings(
        redacted, key != null && names(key, letter, records.began(), erased), records.began());
  }

  /** Belfry keys a request for several users by its id. */
  private static boolean names(Key key, DeadLetter letter, Instant at, Predicate<Mention> erased) {
    return (!key.user().equals(letter.notificationId()) || key.user().equals(letter.user()))
        && erased.test(new Mention(key.app(), key.user(), at));
  }

  private @Nullable Key split(DeadLetter letter) {
    String[] parts = requireNonNullElse(letter.key(), "").split("/", 2);
    boolean ofItsApp =
        letter.app() == null ? apps.contains(parts[0]) : parts[0].equals(letter.app());
    return parts.length == 2 && ofItsApp ? new Key(parts[0], parts[1]) : null;
  }

  private static DeadLetter rest(
      DeadLetter letter, OriginalRecord original, boolean own, boolean keyed, Set<String> erased) {
    // The parser quotes the word that it could not read.
    String detail = letter.detail();
    for (String user : erased) {
      detail = detail.replace("'" + user + "'", "''");
    }
    StoredLetter.Encoded value =
        StoredLetter.Encoded.of(letter.original() == null ? null : original.edited());
    return new DeadLetter(
        letter.id(),
        letter.app(),
        letter.notificationId(),
        own ? null : letter.user(),
        own ? null : letter.deviceId(),
        letter.provider(),
        letter.reason(),
        detail,
        letter.at(),
        letter.topic(),
        keyed ? null : letter.key(),
        value.original(),
        value.encoding(),
        letter.partition(),
        letter.offset(),
        StoredLetter.sizeIfCut(letter),
        letter.replayable());
  }
}
