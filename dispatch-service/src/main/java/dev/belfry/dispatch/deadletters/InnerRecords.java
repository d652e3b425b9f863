package dev.belfry.dispatch.deadletters;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes erased users out of a record of Belfry's own, a bundle of them or a timer's payload. It is
 * not decoded, since that may be the very thing that failed, and it may be cut off.
 */
final class InnerRecords {
  /** What the later lines of a bundle leave out where it is the same as the first's. */
  private static final List<String> SHARED = List.of("message", "presentation", "attempt");

  private final Predicate<Mention> erased;

  /** The app and time of a record that does not say: the letter's, and then the first line's. */
  private @Nullable String app;

  private Instant began;
  private boolean pastFirst;
  private boolean anyKept;

  /** The shared members of a first line that has gone, by name. */
  private final Map<String, String> orphaned = new LinkedHashMap<>();

  InnerRecords(@Nullable String app, Instant began, Predicate<Mention> erased) {
    this.app = app;
    this.began = began;
    this.erased = erased;
  }

  RedactionCount strike(OriginalRecord original) {
    Span value = Span.stream(original.whole().values()).findFirst().orElse(null);
    if (value == null) {
      return RedactionCount.NOBODY;
    }
    return value.isArray() ? RedactionCount.from(value.children(), this::line) : record(value);
  }

  /** When the request began that its first record is about. Known once it has been redacted. */
  Instant began() {
    return began;
  }

  private RedactionCount line(Span line) {
    boolean first = !pastFirst;
    RedactionCount redacted = record(line);
    if (first && redacted.emptied()) {
      for (String name : SHARED) {
        member(line, name)
            .map(shared -> line.original().editedText(shared.nameStart(), shared.end()))
            .ifPresent(shared -> orphaned.put(name, shared));
      }
    } else if (!redacted.emptied()) {
      handDown(line);
    }
    return redacted;
  }

  /** What the new first line takes over, the later ones go on sharing. */
  private void handDown(Span line) {
    for (String name : SHARED) {
      if (orphaned.containsKey(name) && member(line, name).isEmpty()) {
        line.original().insert(line.start() + 1, orphaned.get(name) + ",");
        if (!anyKept) {
          orphaned.remove(name);
        }
      }
    }
    anyKept = true;
  }

  private RedactionCount record(Span outer) {
    // A timer's payload may hold the request or the delivery in a field.
    Span record =
        Span.stream(outer.children())
            .filter(child -> member(child, "message").isPresent())
            .findFirst()
            .orElse(outer);
    Span message = member(record, "message").orElse(record);
    String ownApp = member(message, "app").map(Span::name).orElse(app);
    Instant ownTime = time(message, "acceptedAt").or(() -> time(message, "at")).orElse(began);
    if (!pastFirst) {
      app = ownApp;
      began = ownTime;
      pastFirst = true;
    }
    UserFields fields = new UserFields(user -> erased.test(new Mention(ownApp, user, ownTime)));
    message.members("content").flatMap(each -> each.members("sender")).forEach(fields::bystander);
    // A broadcast's cursor is the last user whom it has passed.
    outer.members("after").forEach(fields::bystander);
    return Stream.concat(
            record.members("to").map(fields::audience), record.members("user").map(fields::users))
        .reduce(RedactionCount::plus)
        .orElse(
            member(record, "device").or(() -> member(record, "devices")).isPresent()
                ? RedactionCount.LEFT
                : RedactionCount.NOBODY);
  }

  private static Optional<Span> member(Span object, String name) {
    return object.isObject() ? object.members(name).findFirst() : Optional.empty();
  }

  private static Optional<Instant> time(Span object, String name) {
    try {
      return member(object, name).map(Span::name).map(Instant::parse);
    } catch (DateTimeParseException cutOff) {
      return Optional.empty();
    }
  }
}
