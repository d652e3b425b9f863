package dev.belfry.token.imports;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Texts;
import dev.belfry.token.files.Cells;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides which field each of a file's columns holds, and remembers that for the report. */
final class Columns {
  private static final int MOST_REMEMBERED = 500;
  private static final int LONGEST_SHOWN = 100;

  /**
   * A column that holds a field.
   *
   * @param provider what its header says of the tokens in it
   */
  record Source(String header, String field, @Nullable Provider provider) {}

  private final Map<String, String> mapping;
  private final Map<String, Optional<Source>> seen = new LinkedHashMap<>();

  Columns(Map<String, String> mapping) {
    this.mapping = mapping;
  }

  /** Empty for a column that is ignored. */
  Optional<Source> source(String header) {
    Optional<Source> source = seen.get(header);
    if (source == null) {
      source =
          Optional.ofNullable(field(header))
              .map(field -> new Source(shown(header), field, ColumnNames.provider(header)));
      if (seen.size() < MOST_REMEMBERED && header.length() <= Texts.MAX_NAME) {
        seen.put(header, source);
      }
    }
    return source;
  }

  /** A field that the mapping places is not read from its usual column. */
  @Nullable String field(String header) {
    String name = Cells.trim(header);
    for (Map.Entry<String, String> mapped : mapping.entrySet()) {
      if (mapped.getKey().equalsIgnoreCase(name)) {
        return mapped.getValue().isEmpty() ? null : mapped.getValue();
      }
    }
    String usual = ColumnNames.field(name);
    return mapping.containsValue(usual) ? null : usual;
  }

  /** Refuses a mapping that names a column which is not among these. */
  void requireMapped(List<String> headers) {
    for (String mapped : mapping.keySet()) {
      if (headers.stream().noneMatch(header -> mapped.equalsIgnoreCase(Cells.trim(header)))) {
        throw new InvalidInput("column", "names " + shown(mapped) + ", which is not in the header");
      }
    }
  }

  /** The header that each field was read from. */
  Map<String, String> used() {
    Map<String, String> used = new LinkedHashMap<>();
    seen.values().stream()
        .flatMap(Optional::stream)
        .forEach(source -> used.putIfAbsent(source.field(), source.header()));
    return used;
  }

  List<String> ignored() {
    return seen.entrySet().stream()
        .filter(column -> column.getValue().isEmpty())
        .map(column -> shown(column.getKey()))
        .filter(header -> !header.isEmpty())
        .toList();
  }

  static InvalidInput ambiguous(Source one, Source other) {
    return new InvalidInput(
        one.field(),
        "could be the column %s or %s; choose with column=%s:%s"
            .formatted(one.header(), other.header(), one.field(), one.header()));
  }

  private static String shown(String header) {
    return Texts.printable(Cells.trim(header), LONGEST_SHOWN);
  }
}
