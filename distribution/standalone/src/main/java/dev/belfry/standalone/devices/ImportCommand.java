package dev.belfry.standalone.devices;

import dev.belfry.standalone.client.InputFile;
import dev.belfry.standalone.client.Query;
import dev.belfry.standalone.client.Target;
import dev.belfry.standalone.exit.Exit;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Streams a file to the import route, which does all the reading. */
@Command(
    name = "import",
    sortOptions = false,
    description = "Registers the devices in a CSV or JSON Lines file.",
    footer = "%nExample: belfry import devices.csv --dry-run --column 'token=Push ID'")
public final class ImportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The file, gzipped or not; - for standard input.")
  Path file = Path.of("-");

  @Option(names = "--dry-run", description = "Reports what would happen, and changes nothing.")
  boolean dryRun;

  @Option(
      names = "--column",
      paramLabel = "FIELD=HEADER",
      description = "The column that holds a field. May be repeated.")
  List<String> columns = new ArrayList<>();

  @Option(names = "--ignore", paramLabel = "HEADER", description = "A column to leave out.")
  List<String> ignored = new ArrayList<>();

  @Option(names = "--provider", description = "For rows that name none, such as apns or fcm.")
  @Nullable String provider;

  @Option(names = "--environment", description = "For APNs rows that name none.")
  @Nullable String environment;

  @Option(names = "--kind", description = "For rows that name none, such as voip.")
  @Nullable String kind;

  @Option(names = "--encoding", description = "Such as windows-1252 (default: detected).")
  @Nullable String encoding;

  @Option(names = "--delimiter", description = "comma, semicolon, tab or pipe (default: detected).")
  @Nullable String delimiter;

  @Option(names = "--json", description = "Prints the API's report as it is.")
  boolean json;

  @Mixin Target target = new Target();

  @Override
  public Integer call() throws IOException {
    long size = Files.isRegularFile(file) ? Files.size(file) : 0;
    InputStream answer;
    try (ProgressBar upload = new ProgressBar(InputFile.open(file), size)) {
      answer = target.asOperator().upload(query(), BodyPublishers.ofInputStream(() -> upload));
    }
    try (answer) {
      long refused =
          json ? ImportReport.copy(answer, System.out) : ImportReport.print(answer, System.out);
      return (refused > 0 ? Exit.FAILED : Exit.OK).code();
    }
  }

  private Query query() {
    Query query =
        Query.of("/v1/devices/import")
            .with("dryRun", dryRun)
            .with("provider", provider)
            .with("environment", environment)
            .with("kind", kind)
            .with("encoding", encoding)
            .with("delimiter", delimiter);
    for (String column : columns) {
      // The API's messages spell it with a colon, so that is taken too.
      query = query.with("column", column.replaceFirst("[=:]", ":"));
    }
    for (String header : ignored) {
      query = query.with("column", ":" + header);
    }
    return query;
  }
}
