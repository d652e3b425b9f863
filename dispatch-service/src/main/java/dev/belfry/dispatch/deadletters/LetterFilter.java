package dev.belfry.dispatch.deadletters;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Fields;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Values;
import dev.belfry.kit.sql.Column;
import dev.belfry.settings.App;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which dead letters a request means, as a condition with its arguments. */
record LetterFilter(String condition, List<Object> values) {
  static final Set<String> FIELDS =
      Set.of("provider", "reason", "since", "until", "notificationId", "user", "ids");

  private static final int MOST_IDS = 1000;
  private static final Pattern ID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  /** All of one app's letters; or, for no app, also those whose app is not known. */
  static LetterFilter within(Optional<App> scope) {
    return new LetterFilter("true", List.of()).and("app = ?", scope.map(App::name).orElse(null));
  }

  static UUID id(String field, String text) {
    if (!ID.matcher(text.strip()).matches()) {
      throw new InvalidInput(field, "must be the id of a dead letter");
    }
    return UUID.fromString(text.strip());
  }

  /** Adds a request's filters. An unknown one is refused, lest a typing error replay everything. */
  LetterFilter matching(JsonNode filters) {
    Fields fields = Fields.of(filters, "", FIELDS);
    List<UUID> ids =
        fields.optional("ids", Values.list(1, MOST_IDS, (path, id) -> id(path, id.asText())));
    return and("provider = ?", fields.optional("provider", Values.oneOf(Provider.class)))
        .and("reason = ?", fields.optional("reason", Values::name))
        .and("at >= ?", fields.optional("since", Values::instant))
        .and("at < ?", fields.optional("until", Values::instant))
        .and("notification_id = ?", fields.optional("notificationId", Values::name))
        .and("user_id = ?", fields.optional("user", Values::name))
        .and("id = ANY(?)", ids == null ? null : Column.uuids(ids, id -> id));
  }

  /** Narrows it, unless {@code value} is absent. */
  LetterFilter and(String test, @Nullable Object value) {
    return value == null
        ? this
        : new LetterFilter(
            condition + " AND " + test, Stream.concat(values.stream(), Stream.of(value)).toList());
  }

  LetterFilter and(String test) {
    return new LetterFilter(condition + " AND " + test, values);
  }

  Object[] arguments() {
    return values.toArray();
  }
}
