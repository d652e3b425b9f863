package dev.belfry.dispatch.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.pipeline.Command;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.Eraser;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Erases a user from the dead letters: their own go, and so does their place in a request for
 * several. An original that cannot be read goes if it names them.
 */
record LetterEraser(Settings settings) implements Eraser {
  @Override
  public void erase(Sql sql, Command.Erase erase) {
    sql.update(
        "DELETE FROM dispatch.dead_letters WHERE app = ? AND user_id = ? AND at <= ?",
        erase.app(),
        erase.user(),
        erase.at());
    boolean defaultApp = settings.app(null).map(App::name).filter(erase.app()::equals).isPresent();
    List<Long> mentions =
        sql.query(
            """
            SELECT position FROM dispatch.dead_letters
            WHERE user_id IS NULL AND at <= ? AND position(? IN original) > 0
              AND (app = ? OR (app IS NULL AND (position(? IN original) > 0
                                                OR (? AND position(? IN original) = 0))))
            """,
            row -> row.getLong(1),
            erase.at(),
            unquoted(erase.user()),
            erase.app(),
            Json.write(erase.app()),
            defaultApp,
            Json.write("app"));
    // One at a time, since each may be a megabyte.
    mentions.forEach(position -> eraseFrom(sql, position, erase.user()));
  }

  /** What is left of an original without the user; nothing if it was for them alone. */
  static Optional<byte[]> without(String user, byte[] original) {
    JsonNode request;
    try {
      request = Json.parse(original);
    } catch (InvalidInput unreadable) {
      request = Json.mapper().missingNode();
    }
    if (!(request.path("to").path("users") instanceof ArrayNode users)) {
      boolean named = new String(original, UTF_8).contains(new String(Json.write(user), UTF_8));
      return named ? Optional.empty() : Optional.of(original);
    }
    int before = users.size();
    users.removeIf(each -> each.asText().equals(user));
    if (users.size() == before) {
      return Optional.of(original);
    }
    return users.isEmpty() ? Optional.empty() : Optional.of(Json.write(request));
  }

  private static void eraseFrom(Sql sql, long position, String user) {
    String where = " WHERE position = " + position;
    for (byte[] original :
        sql.query(
            "SELECT original FROM dispatch.dead_letters" + where + " FOR UPDATE",
            row -> row.getBytes(1))) {
      Optional<byte[]> rest = without(user, original);
      if (rest.isEmpty()) {
        sql.update("DELETE FROM dispatch.dead_letters" + where);
      } else if (!Arrays.equals(rest.get(), original)) {
        sql.update("UPDATE dispatch.dead_letters SET original = ?" + where, (Object) rest.get());
      }
    }
  }

  /** As JSON spells it, but without quotes, since an id may have been written as a number. */
  private static byte[] unquoted(String user) {
    byte[] quoted = Json.write(user);
    return Arrays.copyOfRange(quoted, 1, quoted.length - 1);
  }
}
