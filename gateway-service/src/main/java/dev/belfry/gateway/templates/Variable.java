package dev.belfry.gateway.templates;

import com.fasterxml.jackson.databind.JsonNode;
import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import dev.belfry.contract.InvalidInput;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A JSON value as Mustache sees it. It stands in for the library's look-up by reflection. */
final class Variable {
  /** The library splits a dotted name anew at each look-up. */
  private static final int COST_OF_A_DOT = 16;

  static final Mustache.Collector COLLECTOR =
      new Mustache.Collector() {
        @Override
        public @Nullable Iterator<?> toIterator(Object section) {
          if (section instanceof Variable variable) {
            return variable.repeats();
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
          return new NoCache<>();
        }
      };

  private final JsonNode value;
  private final @Nullable Variable parent;

  /** Its name in its parent, or its index. */
  private final Object key;

  private final Budget budget;
  private final MustacheScan scan;

  private Variable(
      JsonNode value, @Nullable Variable parent, Object key, Budget budget, MustacheScan scan) {
    this.value = value;
    this.parent = parent;
    this.key = key;
    this.budget = budget;
    this.scan = scan;
  }

  /** A request's variables, for the text that {@code scan} describes. */
  static Variable root(JsonNode variables, Budget budget, MustacheScan scan) {
    return new Variable(variables, null, "variables", budget, scan);
  }

  String text() {
    budget.step();
    if (value.isNull() || value.isContainerNode()) {
      throw new InvalidInput(
          path(), "must be a string, a number, true or false, as the template prints it");
    }
    String text = value.asText();
    budget.scan(text.length());
    return text;
  }

  private Object field(String name) {
    budget.step();
    budget.scan(name.length() + (parent == null ? scan.perLookUp() + costOfDots(name) : 0));
    JsonNode found = value.get(name);
    return found == null ? Template.NO_FETCHER_FOUND : child(found, name);
  }

  /** A section runs for each item of a list, never for null, false or "", and otherwise once. */
  private Iterator<Variable> repeats() {
    budget.step();
    if (value.isArray()) {
      return items();
    }
    boolean absent =
        value.isNull()
            || (value.isBoolean() && !value.booleanValue())
            || "".equals(value.textValue());
    return absent ? Collections.emptyIterator() : List.of(this).iterator();
  }

  private Iterator<Variable> items() {
    return new Iterator<>() {
      private int next;

      @Override
      public boolean hasNext() {
        return next < value.size();
      }

      @Override
      public Variable next() {
        budget.step();
        budget.scan(scan.perPass());
        int index = next++;
        return child(value.path(index), index);
      }
    };
  }

  private Variable child(JsonNode found, Object childKey) {
    return new Variable(found, this, childKey, budget, scan);
  }

  /** Put together only for a refusal: a long name above a long list would cost their product. */
  private String path() {
    if (parent == null) {
      return key.toString();
    }
    return parent.path() + (key instanceof Integer ? "[" + key + "]" : "." + key);
  }

  private static int costOfDots(String name) {
    int cost = 0;
    for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
      cost += COST_OF_A_DOT;
    }
    return cost;
  }

  /** One fetcher serves every name, and names whose hash codes collide would make a cache slow. */
  private static final class NoCache<K, V> extends AbstractMap<K, V> {
    @Override
    public @Nullable V get(Object key) {
      return null;
    }

    @Override
    public @Nullable V put(K key, V value) {
      return null;
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
      return Set.of();
    }
  }
}
