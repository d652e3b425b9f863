package dev.belfry.dispatch.deadletters;

import java.util.function.Predicate;

/** Takes erased users out of the fields of one record that hold users. */
record UserFields(Predicate<String> erased) {
  /** A list may have been wrapped in another by mistake. */
  private static final int DEEPEST_LIST = 2;

  /** A request's {@code to}, also where it names its users without the list or the object. */
  RedactionCount audience(Span to) {
    if (!to.isObject()) {
      return users(to);
    }
    RedactionCount all = RedactionCount.NOBODY;
    for (Span form : to.children()) {
      if (holdsUsers(form)) {
        all = all.plus(users(form));
      } else if (form.isNamed() && !form.isNull()) {
        all = all.plus(RedactionCount.LEFT);
      }
    }
    return all;
  }

  static boolean holdsUsers(Span member) {
    return member.is("users") || member.is("user");
  }

  /** A lone user leaves an empty list, lest a replay go to whatever else the request names. */
  RedactionCount users(Span value) {
    RedactionCount redacted = listed(value, DEEPEST_LIST);
    if (redacted.emptied() && !value.isArray()) {
      value.original().replace(value, "[]");
    }
    return redacted;
  }

  /** A user who is no addressee, such as the sender. A null counts as absent in every record. */
  void bystander(Span party) {
    if (names(party)) {
      party.original().replace(party, "null");
    }
  }

  private RedactionCount listed(Span value, int depth) {
    if (value.isArray() && depth > 0) {
      return RedactionCount.from(value.children(), item -> listed(item, depth - 1));
    }
    if (value.isNull()) {
      return RedactionCount.NOBODY;
    }
    return names(value) ? RedactionCount.GONE : RedactionCount.LEFT;
  }

  private boolean names(Span party) {
    return party.isObject() ? party.members("id").anyMatch(this::isErased) : isErased(party);
  }

  private boolean isErased(Span id) {
    String user = id.name();
    return user != null && erased.test(user);
  }
}
