package dev.belfry.standalone.send;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.standalone.client.History;
import dev.belfry.standalone.client.InputFile;
import dev.belfry.standalone.client.Query;
import dev.belfry.standalone.client.Remote;
import dev.belfry.standalone.client.Target;
import dev.belfry.standalone.exit.Exit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends a notification over HTTP. Belfry judges it, so the errors are the API's own. */
@Command(
    name = "send",
    sortOptions = false,
    description = "Sends a notification, and prints its id.",
    footer = "%nExample: belfry send --user user-123 --title Hello --body 'It works' --wait")
public final class SendCommand implements Callable<Integer> {
  private static final int LARGEST_FILE = 16 << 20;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description =
          "A notification as JSON, or an array of them; - for standard input."
              + " The options are laid over each.")
  @Nullable Path file;

  @Option(names = "--user", description = "A recipient. May be repeated.")
  List<String> user = new ArrayList<>();

  @Option(names = "--topic", description = "Sends to a topic's members.")
  @Nullable String topic;

  @Option(names = "--title", description = "The title.")
  @Nullable String title;

  @Option(names = "--body", description = "The text.")
  @Nullable String body;

  @Option(names = "--category", description = "The category, which preferences act on.")
  @Nullable String category;

  @Option(names = "--link", description = "The deep link.")
  @Nullable String link;

  @Option(names = "--id", description = "The id. A repeat of one sends nothing.")
  @Nullable String id;

  @Option(names = "--wait", description = "Waits for the outcomes, and fails if a delivery did.")
  boolean await;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long --wait waits (default: 30).")
  int timeout = 30;

  @Mixin Target target = new Target();

  @Override
  public Integer call() throws IOException {
    JsonNode request = request();
    Remote belfry = target.asBackend();
    JsonNode answer = belfry.post(Query.of("/v1/notifications"), Json.write(request));
    List<String> ids = answer.findValuesAsText("id");
    ids.forEach(System.out::println);
    boolean wentWrong = false;
    if (await) {
      for (String sent : ids) {
        History history = History.awaitSettled(belfry, sent, Duration.ofSeconds(timeout));
        history.print();
        wentWrong |= history.wentWrong();
      }
    }
    return (wentWrong ? Exit.FAILED : Exit.OK).code();
  }

  private JsonNode request() throws IOException {
    if (file == null && user.isEmpty() && topic == null) {
      throw Exit.BAD_INPUT.because("Say whom it is for, with --user, --topic or a FILE.");
    }
    if (timeout < 2) {
      throw Exit.BAD_INPUT.because("--timeout must be at least 2 seconds.");
    }
    JsonNode request = file == null ? Json.object() : read(file);
    for (JsonNode each : request.isArray() ? request : List.of(request)) {
      if (each instanceof ObjectNode notification) {
        notification.setAll(options());
      }
    }
    return request;
  }

  private ObjectNode options() {
    ObjectNode to = Json.object().put("topic", topic);
    user.forEach(each -> to.withArrayProperty("users").add(each));
    ObjectNode fields = Json.object().put("id", id).put("title", title).put("body", body);
    fields.put("category", category).put("link", link);
    if (!to.removeNulls().isEmpty()) {
      fields.set("to", to);
    }
    return fields.removeNulls();
  }

  private static JsonNode read(Path file) throws IOException {
    try (InputStream in = InputFile.open(file)) {
      byte[] bytes = in.readNBytes(LARGEST_FILE + 1);
      if (bytes.length > LARGEST_FILE) {
        throw Exit.BAD_INPUT.because(file + " is larger than 16 MiB; send it in parts.");
      }
      return Json.parse(bytes);
    } catch (InvalidInput e) {
      throw Exit.BAD_INPUT.because(file + ": " + e.getMessage());
    }
  }
}
