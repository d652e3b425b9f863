package dev.belfry.token.recipients;

import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Recipient;
import dev.belfry.token.devices.DeviceRows;
import dev.belfry.token.devices.Retired;
import dev.belfry.token.devices.StoredDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Finds users' devices, many users to a query, and hands on the recipients in the order asked. */
final class UserLookup {
  private static final int USERS_PER_QUERY = 1000;

  /** Bounds the memory that users with hundreds of devices can take. */
  private static final int ROWS_PER_QUERY = 5000;

  private record Found(int position, StoredDevice device) {}

  private final Sql sql;
  private final Consumer<List<Recipient>> recipients;
  private final List<Wanted> waiting = new ArrayList<>();

  UserLookup(Sql sql, Consumer<List<Recipient>> recipients) {
    this.sql = sql;
    this.recipients = recipients;
  }

  void add(Wanted wanted) {
    waiting.add(wanted);
    if (waiting.size() == USERS_PER_QUERY) {
      finish();
    }
  }

  void finish() {
    while (!waiting.isEmpty()) {
      List<Found> rows = query();
      // The limit may have cut the last user's devices short, so the next query begins with them.
      int whole =
          rows.size() < ROWS_PER_QUERY
              ? waiting.size()
              : Math.max(1, rows.get(rows.size() - 1).position());
      List<Recipient> found = new ArrayList<>(whole);
      int row = 0;
      for (int position = 0; position < whole; position++) {
        List<StoredDevice> active = new ArrayList<>();
        List<StoredDevice> replaced = new ArrayList<>();
        for (; row < rows.size() && rows.get(row).position() == position; row++) {
          StoredDevice device = rows.get(row).device();
          (device.active() ? active : replaced).add(device);
        }
        found.add(waiting.get(position).among(active, replaced));
      }
      recipients.accept(found);
      waiting.subList(0, whole).clear();
    }
  }

  /** OFFSET 0 keeps the subquery a lookup for each user, whatever the statistics say. */
  private List<Found> query() {
    return sql.lookUp(
        "SELECT "
            + DeviceRows.COLUMNS
            + """
            , n FROM unnest(?, ?, ?) WITH ORDINALITY AS wanted (of_app, owner, picked, n),
            LATERAL (SELECT * FROM token.devices WHERE app = of_app AND user_id = owner
                       AND (retired_reason IS NULL
                            OR retired_reason = ? AND strpos(picked, id::text) > 0) OFFSET 0) d
            ORDER BY n LIMIT ?
            """,
        row -> new Found(row.getInt("n") - 1, DeviceRows.read(row)),
        Column.texts(waiting, wanted -> wanted.request().app()),
        Column.texts(waiting, Wanted::user),
        Column.texts(
            waiting, wanted -> wanted.only() == null ? null : String.join(" ", wanted.only())),
        Retired.REPLACED,
        ROWS_PER_QUERY);
  }
}
