package dev.belfry.token.recipients;

import dev.belfry.kit.sql.Sql;
import dev.belfry.token.devices.UserRange;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A segment as a condition on devices. Each name is looked for among a device's attributes, and a
 * few names among its own fields too, where letter case does not matter.
 */
record SegmentFilter(Map<String, String> conditions) {
  private static final Map<String, String> OWN_FIELDS =
      Map.of(
          "locale", "replace(locale, '-', '_')",
          "language", "split_part(locale, '-', 1)",
          "timeZone", "replace(time_zone, '-', '_')",
          "provider", "replace(provider, '-', '_')",
          "platform", "platform",
          "environment", "environment");

  /** The ids of the active devices in the range that match, by user. */
  Map<String, List<String>> matches(Sql sql, UserRange range) {
    StringBuilder statement =
        new StringBuilder(
            """
            SELECT user_id, id FROM token.devices
            WHERE app = ? AND user_id > ? AND user_id <= ? AND retired_reason IS NULL
            """);
    List<Object> arguments = new ArrayList<>(List.of(range.app(), range.after(), range.through()));
    conditions.forEach(
        (name, value) -> {
          statement.append(" AND (attributes ->> ?::text = ?");
          arguments.add(name);
          arguments.add(value);
          String field = OWN_FIELDS.get(name);
          if (field != null) {
            statement.append(" OR lower(").append(field).append(" COLLATE \"C\") = ?");
            arguments.add(value.replace('-', '_').toLowerCase(Locale.ROOT));
          }
          statement.append(')');
        });
    Map<String, List<String>> devices = new LinkedHashMap<>();
    sql.query(
            statement.toString(),
            row -> Map.entry(row.getString(1), row.getString(2)),
            arguments.toArray())
        .forEach(
            match ->
                devices
                    .computeIfAbsent(match.getKey(), user -> new ArrayList<>())
                    .add(match.getValue()));
    return devices;
  }
}
