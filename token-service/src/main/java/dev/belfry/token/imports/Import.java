package dev.belfry.token.imports;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.InvalidInput;
import dev.belfry.token.files.Lines;
import dev.belfry.token.registration.Registration;
import dev.belfry.token.registration.RegistrationResult;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** One file on its way in: rows are read, checked and stored a bounded batch at a time. */
final class Import {
  /** The app's registrations wait while a batch is stored, so it is kept short. */
  private static final int ROWS_PER_BATCH = 1000;

  private static final int CHARACTERS_PER_BATCH = 1 << 20;

  private final RowReader reader;
  private final Function<List<Registration>, List<RegistrationResult>> registry;
  private final List<Registration> batch = new ArrayList<>();
  private final int[] batchLines = new int[ROWS_PER_BATCH];
  private final Remarks refusals = new Remarks();
  private final Remarks warnings = new Remarks();
  private int created;
  private int updated;
  private int skipped;
  private int settledThrough;

  Import(RowReader reader, Function<List<Registration>, List<RegistrationResult>> registry) {
    this.reader = reader;
    this.registry = registry;
  }

  ImportReport run(InputStream file) throws IOException {
    ImportOptions options = reader.options();
    Lines lines = new Lines(file, options.encoding());
    Columns columns = new Columns(options.mapping());
    Rows rows = Rows.open(lines, columns, options.delimiters());
    long batchStart = 0;
    while (rows.next()) {
      take(rows);
      if (batch.size() == ROWS_PER_BATCH || lines.size() - batchStart > CHARACTERS_PER_BATCH) {
        settle();
        batchStart = lines.size();
      }
    }
    settle();
    lines
        .encodingAssumedAt()
        .ifPresent(
            line ->
                warnings.add(
                    line,
                    null,
                    "The row is not UTF-8, so the file was read as Windows-1252; if it is in"
                        + " another encoding, name that"));
    return new ImportReport(
        options.dryRun(),
        rows.format(),
        lines.encoding(),
        columns.used(),
        columns.ignored(),
        created + updated + skipped + refusals.count(),
        created,
        updated,
        skipped,
        refusals.count(),
        refusals,
        warnings);
  }

  /** The line of the last row that has reached the registry, or 0. */
  int settledThrough() {
    return settledThrough;
  }

  private void take(Rows rows) {
    try {
      batchLines[batch.size()] = rows.line();
      batch.add(reader.read(rows.row()));
    } catch (InvalidInput invalid) {
      if (invalid.field().isEmpty()) {
        refusals.add(rows.line(), null, requireNonNull(invalid.under("The row").getMessage()));
      } else {
        refusals.add(rows.line(), invalid.field(), requireNonNull(invalid.getMessage()));
      }
    }
  }

  private void settle() {
    if (batch.isEmpty()) {
      return;
    }
    List<RegistrationResult> verdicts = registry.apply(batch);
    for (int at = 0; at < verdicts.size(); at++) {
      account(batchLines[at], verdicts.get(at));
    }
    settledThrough = batchLines[batch.size() - 1];
    batch.clear();
  }

  private void account(int line, RegistrationResult verdict) {
    if (verdict instanceof RegistrationResult.Stored stored) {
      if (stored.created()) {
        created++;
      } else {
        updated++;
      }
      if (stored.moved()) {
        warnings.add(line, "token", "token was another user's, who loses it");
      }
      if (stored.replaced()) {
        warnings.add(line, "installationId", "installationId had another token, which is retired");
      }
    } else if (verdict instanceof RegistrationResult.TooMany tooMany) {
      refusals.add(line, "user", tooMany.detail());
    } else {
      skipped++;
      warnings.add(line, null, "The row is skipped: what is stored of its device is newer");
    }
  }
}
