package dev.belfry.dispatch.deadletters;

import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.Eraser;
import dev.belfry.pipeline.Command;
import java.util.List;

/** Erases a user from the letters that mention them, and reads no others. */
record LetterEraser(Redaction redaction) implements Eraser {
  /** Its index is read as a bitmap. OFFSET 0 keeps the planner from trying another. */
  private static final String MENTIONING =
      "(SELECT * FROM dispatch.dead_letters WHERE mentions && ? OFFSET 0) letter";

  private static final String BY_BITMAP =
      """
      SELECT set_config('enable_seqscan', 'off', true), set_config('enable_bitmapscan', 'on', true),
             set_config('jit', 'off', true)
      """;

  @Override
  public void erase(Sql sql, Command.Erase erase) {
    Column hashes =
        Column.longs(
            List.of(Mention.hash(erase.app(), erase.user()), Mention.hash(null, erase.user())),
            hash -> hash);
    sql.query(BY_BITMAP, row -> true);
    // Their failed deliveries may be many, and need not be read.
    sql.update(
        """
        DELETE FROM dispatch.dead_letters WHERE position = ANY(ARRAY(
          SELECT position FROM %s
          WHERE app = ? AND user_id = ? AND device_id IS NOT NULL AND at <= ?
            AND substring(original FOR 1) <> '['))
        """
            .formatted(MENTIONING),
        hashes,
        erase.app(),
        erase.user(),
        erase.at());
    List<Sized> others =
        sql.query(
            "SELECT %s FROM %s ORDER BY position".formatted(Sized.COLUMNS, MENTIONING),
            Sized::read,
            hashes);
    for (List<Sized> part : Sized.parts(others, Sized::bytes, DeadLetterStage.MOST_BYTES)) {
      eraseFrom(sql, LetterRows.lock(sql, part), erase);
    }
  }

  private void eraseFrom(Sql sql, List<StoredLetter> letters, Command.Erase erase) {
    List<Indexed> left =
        letters.stream()
            .flatMap(
                each -> redaction.without(each.letter(), user -> user.isCoveredBy(erase)).stream())
            .map(rest -> Indexed.of(rest, redaction))
            .toList();
    LetterRows.rewrite(sql, letters, left);
  }
}
