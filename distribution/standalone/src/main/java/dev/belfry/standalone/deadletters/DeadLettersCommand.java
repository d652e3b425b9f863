package dev.belfry.standalone.deadletters;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.standalone.client.Query;
import dev.belfry.standalone.client.Remote;
import dev.belfry.standalone.client.Table;
import dev.belfry.standalone.client.Target;
import dev.belfry.standalone.exit.Exit;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The same filters choose what is listed and what is replayed. */
@Command(
    name = "dead-letters",
    sortOptions = false,
    description = "Lists, shows or replays what could not be delivered.",
    footer = "%nExample: belfry dead-letters replay --provider apns --since 2h")
public final class DeadLettersCommand implements Runnable {
  private static final Query LETTERS = Query.of("/v1/dead-letters");
  private static final Pattern AGO = Pattern.compile("([0-9]{1,6})([smhd])");

  private static final int MOST_LISTED = 10_000;

  enum Action {
    LIST,
    SHOW,
    REPLAY
  }

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "ACTION",
      description = "list (the default), show or replay.")
  Action action = Action.LIST;

  @Parameters(index = "1..*", paramLabel = "ID", description = "The letters to show or replay.")
  List<String> ids = new ArrayList<>();

  @Option(names = "--provider", description = "Only this provider's.")
  @Nullable String provider;

  @Option(names = "--reason", description = "Only those with this reason.")
  @Nullable String reason;

  @Option(names = "--notification", paramLabel = "<id>", description = "Only this notification's.")
  @Nullable String notification;

  @Option(names = "--user", description = "Only this user's.")
  @Nullable String user;

  @Option(
      names = "--since",
      paramLabel = "<time>",
      description = "From an RFC 3339 instant, or from so long ago: 30m, 2h, 7d.")
  @Nullable String since;

  @Option(names = "--until", paramLabel = "<time>", description = "Up to such a time.")
  @Nullable String until;

  @Option(names = "--all", description = "Lets replay run with no filter.")
  boolean all;

  @Option(names = "--limit", description = "How many to list, newest first (default: 50).")
  int limit = 50;

  @Option(names = "--json", description = "Lists as JSON.")
  boolean json;

  @Mixin Target target = new Target();

  @Override
  public void run() {
    if (action == Action.LIST ? !ids.isEmpty() : action == Action.SHOW && ids.isEmpty()) {
      throw Exit.BAD_INPUT.because("show needs a dead letter's id, and list takes none.");
    }
    switch (action) {
      case LIST -> list();
      case SHOW -> show();
      case REPLAY -> replay();
    }
  }

  private void list() {
    if (limit < 1 || limit > MOST_LISTED) {
      throw Exit.BAD_INPUT.because("--limit must be from 1 to " + MOST_LISTED + ".");
    }
    Query query = LETTERS;
    for (Map.Entry<String, JsonNode> filter : filters().properties()) {
      query = query.with(filter.getKey(), filter.getValue().asText());
    }
    ObjectNode letters =
        target
            .asOperator()
            .list(query, "items", limit)
            .orElseThrow(() -> Exit.UNREACHABLE.because("That address has no dead-letter route."));
    if (json) {
      System.out.println(letters.toPrettyString());
      return;
    }
    JsonNode items = letters.path("items");
    Table.print(items, "id", "at", "app", "notificationId", "provider", "reason", "detail");
    System.out.println(
        counted(items.size()) + (letters.hasNonNull("next") ? ", and more past --limit." : "."));
    for (JsonNode letter : items) {
      if (!letter.path("replayable").asBoolean(true)) {
        System.out.println(letter.path("id").asText() + " cannot be replayed.");
      }
    }
  }

  private void show() {
    Remote belfry = target.asOperator();
    ids.forEach(id -> System.out.println(belfry.get(LETTERS.segment(id)).toPrettyString()));
  }

  private void replay() {
    ObjectNode filters = filters();
    ids.forEach(id -> filters.withArrayProperty("ids").add(id));
    if (filters.isEmpty() && !all) {
      throw Exit.BAD_INPUT.because("Say which to replay: give ids, a filter, or --all.");
    }
    // Otherwise those that fail again would be replayed without end.
    filters.putIfAbsent("until", filters.textNode(Instant.now().toString()));
    Remote belfry = target.asOperator();
    long replayed = 0;
    JsonNode round;
    do {
      round = belfry.post(LETTERS.segment("replay"), Json.write(filters));
      replayed += round.path("replayed").asLong();
    } while (round.path("more").asBoolean());
    System.out.println("Replayed " + counted(replayed) + ".");
    long skipped = round.path("skipped").asLong();
    if (skipped > 0) {
      System.out.println("Left " + counted(skipped) + " that could not be replayed.");
    }
  }

  private ObjectNode filters() {
    return Json.object()
        .put("provider", provider)
        .put("reason", reason)
        .put("notificationId", notification)
        .put("user", user)
        .put("since", instant(since))
        .put("until", instant(until))
        .removeNulls();
  }

  private static @Nullable String instant(@Nullable String time) {
    Matcher ago = AGO.matcher(requireNonNullElse(time, ""));
    if (!ago.matches()) {
      return time;
    }
    String period = (ago.group(2).equals("d") ? "P" : "PT") + ago.group();
    return Instant.now().minus(Duration.parse(period)).toString();
  }

  private static String counted(long letters) {
    return letters + (letters == 1 ? " dead letter" : " dead letters");
  }
}
