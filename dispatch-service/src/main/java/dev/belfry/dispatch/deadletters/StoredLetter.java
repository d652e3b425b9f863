package dev.belfry.dispatch.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Provider;
import dev.belfry.kit.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Base64;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A dead letter as the API shows it.
 *
 * @param position its place in the order of storing
 */
public record StoredLetter(@JsonIgnore long position, @JsonUnwrapped DeadLetter letter) {
  /** What {@link #read} needs, besides the key and the original. */
  static final String COLUMNS =
      """
      position, id, app, notification_id, user_id, device_id, provider, reason, detail, at, topic,
      source_partition, source_offset, coalesce(whole_size, size) AS whole_size, replayable
      """;

  /** The size of the whole record, if the letter holds only its start. */
  static @Nullable Integer sizeIfCut(DeadLetter letter) {
    byte[] kept = letter.originalBytes();
    Integer size = letter.size();
    return size != null && size > (kept == null ? 0 : kept.length) ? size : null;
  }

  /** An original as a letter holds it. {@link DeadLetter#of} would cut an older version's. */
  record Encoded(@Nullable String original, String encoding) {
    static Encoded of(byte @Nullable [] bytes) {
      if (bytes == null) {
        return new Encoded(null, "utf-8");
      }
      String text = new String(bytes, UTF_8);
      boolean plain =
          Arrays.equals(text.getBytes(UTF_8), bytes)
              && text.chars().allMatch(each -> each >= ' ' || "\n\r\t".indexOf(each) >= 0);
      return plain
          ? new Encoded(text, "utf-8")
          : new Encoded(Base64.getEncoder().encodeToString(bytes), "base64");
    }
  }

  static StoredLetter read(ResultSet row) throws SQLException {
    byte[] key = row.getBytes("key");
    Encoded value = Encoded.of(row.getBytes("original"));
    DeadLetter letter =
        new DeadLetter(
            row.getObject("id", UUID.class),
            row.getString("app"),
            row.getString("notification_id"),
            row.getString("user_id"),
            row.getString("device_id"),
            Sql.optionalEnum(row, "provider", Provider.class),
            row.getString("reason"),
            row.getString("detail"),
            Sql.instant(row, "at"),
            row.getString("topic"),
            key == null ? null : new String(key, UTF_8),
            value.original(),
            value.encoding(),
            row.getObject("source_partition", Integer.class),
            row.getObject("source_offset", Long.class),
            row.getInt("whole_size"),
            row.getBoolean("replayable"));
    return new StoredLetter(row.getLong("position"), letter);
  }
}
