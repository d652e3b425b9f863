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

/** Which dead letters a request means: in HQL to list them, and in SQL to replay them. */
record LetterFilter(List<Term> terms) {
  static final LetterFilter ALL = new LetterFilter(List.of());
  static final Set<String> FIELDS =
      Set.of("provider", "reason", "since", "until", "notificationId", "user", "ids");

  private static final int MOST_IDS = 1000;
  private static final Pattern ID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  enum Criterion {
    APP("l.app =", "app = ?"),
    PROVIDER("l.provider =", "provider = ?"),
    REASON("l.reason =", "reason = ?"),
    SINCE("l.failedAt >=", "at >= ?"),
    UNTIL("l.failedAt <", "at < ?"),
    NOTIFICATION("l.notificationId =", "notification_id = ?"),
    USER("l.userId =", "user_id = ?"),
    IDS("l.letterId in", "id = ANY(?)"),
    BEFORE("l.position <", "position < ?");

    private final String hql;
    private final String sql;

    Criterion(String hql, String sql) {
      this.hql = hql;
      this.sql = sql;
    }
  }

  record Term(Criterion criterion, Object value) {}

  /** All of one app's letters; or, for no app, also those whose app is not known. */
  static LetterFilter within(Optional<App> scope) {
    return ALL.and(Criterion.APP, scope.map(App::name).orElse(null));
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
    Provider provider = fields.optional("provider", Values.oneOf(Provider.class));
    return and(Criterion.PROVIDER, provider == null ? null : provider.wire())
        .and(Criterion.REASON, fields.optional("reason", Values::name))
        .and(Criterion.SINCE, fields.optional("since", Values::instant))
        .and(Criterion.UNTIL, fields.optional("until", Values::instant))
        .and(Criterion.NOTIFICATION, fields.optional("notificationId", Values::name))
        .and(Criterion.USER, fields.optional("user", Values::name))
        .and(Criterion.IDS, ids);
  }

  /** Narrows it, unless {@code value} is absent. */
  LetterFilter and(Criterion criterion, @Nullable Object value) {
    return value == null
        ? this
        : new LetterFilter(
            Stream.concat(terms.stream(), Stream.of(new Term(criterion, value))).toList());
  }

  /**
   * A condition on a {@link DeadLetterEntity} called {@code l}, which takes the {@link #values}.
   */
  String hql() {
    StringBuilder condition = new StringBuilder("true");
    for (int at = 0; at < terms.size(); at++) {
      condition.append(" and ").append(terms.get(at).criterion().hql).append(" ?").append(at + 1);
    }
    return condition.toString();
  }

  List<Object> values() {
    return terms.stream().map(Term::value).toList();
  }

  SqlCondition sql() {
    SqlCondition condition = SqlCondition.TRUE;
    for (Term term : terms) {
      Object value =
          term.value() instanceof List<?> ids ? Column.uuids(ids, UUID.class::cast) : term.value();
      condition = condition.and(term.criterion().sql, value);
    }
    return condition;
  }
}
