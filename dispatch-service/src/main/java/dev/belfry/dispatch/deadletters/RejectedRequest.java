package dev.belfry.dispatch.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Json;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes erased users out of what a backend published, which may be anything.
 *
 * @param app the app that the letter is filed under, if it is
 * @param keyedApp the app that its Kafka key begins with, if it does
 */
record RejectedRequest(
    @Nullable String app, @Nullable String keyedApp, Instant began, Predicate<Mention> erased) {
  private static final Pattern APP = Span.member("app");
  private static final Pattern TO = Span.member("to");
  private static final Pattern SENDER = Span.member("sender");

  /** One that names more could be any app's. */
  private static final int MOST_APPS = 2;

  RedactionCount strike(OriginalRecord original) {
    List<Span> first = Span.stream(original.whole().values()).limit(2).toList();
    String quoted = first.size() == 1 ? first.get(0).string() : null;
    if (quoted == null) {
      return requests(original.whole());
    }
    // Its producer has serialised it twice.
    OriginalRecord inner = new OriginalRecord(quoted.getBytes(UTF_8));
    RedactionCount redacted = requests(inner.whole());
    if (inner.isEdited()) {
      original.replace(
          first.get(0), new String(Json.write(new String(inner.edited(), UTF_8)), UTF_8));
    }
    return redacted;
  }

  /** Whether a user is erased in the app of the original as a whole, as its key must be judged. */
  Predicate<String> erasedIn(OriginalRecord original) {
    Span whole = original.whole();
    Span request =
        Span.stream(whole.values()).findFirst().filter(RejectedRequest::isSound).orElse(null);
    return erasedIn(request != null ? request.members("app") : whole.anywhere(APP));
  }

  /** One request, or several in an array or in a row. With anything else among them it is one. */
  private RedactionCount requests(Span whole) {
    boolean tidy =
        Span.stream(whole.values())
            .allMatch(value -> !value.isNamed() && (value.isObject() || value.isArray()));
    if (!tidy) {
      return searched(whole);
    }
    return RedactionCount.from(
        whole.values(),
        value ->
            value.isArray()
                ? RedactionCount.from(value.children(), this::request)
                : request(value));
  }

  private RedactionCount request(Span request) {
    if (!isSound(request)) {
      return searched(request);
    }
    return strike(request.members("app"), request.members("to"), request.members("sender"));
  }

  private static boolean isSound(Span request) {
    return request.members("to").findAny().isPresent();
  }

  /** A stray quote or a missing brace has hidden its fields, so they are looked for by name. */
  private RedactionCount searched(Span text) {
    return strike(
        text.anywhere(APP),
        text.anywhere(TO).filter(to -> Span.stream(to.children()).anyMatch(UserFields::holdsUsers)),
        text.anywhere(SENDER));
  }

  private RedactionCount strike(Stream<Span> apps, Stream<Span> audiences, Stream<Span> senders) {
    UserFields fields = new UserFields(erasedIn(apps));
    senders.forEach(fields::bystander);
    return audiences.map(fields::audience).reduce(RedactionCount.NOBODY, RedactionCount::plus);
  }

  private Predicate<String> erasedIn(Stream<Span> appFields) {
    List<String> named =
        app != null
            ? List.of(app)
            : appFields
                .map(Span::name)
                .filter(name -> name != null && !name.isBlank())
                .distinct()
                .limit(MOST_APPS + 1L)
                .toList();
    if (named.isEmpty() || named.size() > MOST_APPS) {
      return user -> erased.test(new Mention(keyedApp, user, began));
    }
    return user -> named.stream().anyMatch(each -> erased.test(new Mention(each, user, began)));
  }
}
