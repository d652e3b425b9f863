package dev.belfry.gateway.templates;

import com.fasterxml.jackson.databind.JsonNode;
import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import dev.belfry.contract.InvalidInput;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A JSON value as Mustache sees it. It stands in for the library's look-up by reflection. */
record Variable(String path, JsonNode value, Budget budget) {
  static final Mustache.Collector COLLECTOR =
      new Mustache.Collector() {
        @Override
        public @Nullable Iterator<?> toIterator(Object section) {
          if (section instanceof Variable variable) {
            return variable.repeats().iterator();
          }
          // The library passes an empty list for a section whose name is missing.
          return section instanceof Iterable<?> missing ? missing.iterator() : null;
        }

        @Override
        public Mustache.VariableFetcher createFetcher(Object context, String name) {
          return (within, wanted) ->
              within instanceof Variable variable
                  ? variable.field(wanted)
                  : Template.NO_FETCHER_FOUND;
        }

        @Override
        public <K, V> Map<K, V> createFetcherCache() {
          return new ConcurrentHashMap<>();
        }
      };

  String text() {
    budget.step(1);
    if (value.isNull() || value.isContainerNode()) {
      throw new InvalidInput(
          path, "must be a string, a number, true or false, as the template prints it");
    }
    return value.asText();
  }

  private Object field(String name) {
    budget.step(1);
    JsonNode found = value.get(name);
    return found == null
        ? Template.NO_FETCHER_FOUND
        : new Variable(path + "." + name, found, budget);
  }

  /** A section runs for each item of a list, never for null, false or "", and otherwise once. */
  private List<Variable> repeats() {
    budget.step(1);
    if (value.isArray()) {
      budget.step(value.size());
      List<Variable> items = new ArrayList<>(value.size());
      value.forEach(item -> items.add(new Variable(path + "[" + items.size() + "]", item, budget)));
      return items;
    }
    boolean absent =
        value.isNull()
            || (value.isBoolean() && !value.booleanValue())
            || "".equals(value.textValue());
    return absent ? List.of() : List.of(this);
  }
}
