package dev.belfry.token.imports;

import dev.belfry.token.files.FileFormat;
import java.util.List;
import java.util.Map;

/**
 * What became of a file.
 *
 * @param columns the header that each field was read from
 * @param rows the sum of the next four
 * @param skipped rows that are older than what is stored
 */
record ImportReport(
    boolean dryRun,
    FileFormat format,
    String encoding,
    Map<String, String> columns,
    List<String> ignoredColumns,
    int rows,
    int created,
    int updated,
    int skipped,
    int refused,
    Iterable<Remarks.Remark> refusals,
    Iterable<Remarks.Remark> warnings) {}
