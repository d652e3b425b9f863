package dev.belfry.kit.failures;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Texts;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks through an exception's causes. */
public final class Causes {
  private static final int DEEPEST = 20;

  private Causes() {}

  public static <T extends Throwable> @Nullable T find(Throwable failure, Class<T> type) {
    return chain(failure).filter(type::isInstance).map(type::cast).findFirst().orElse(null);
  }

  /** The innermost cause, on one line: later lines of a database's message quote users' data. */
  public static String describe(Throwable failure) {
    Throwable root = chain(failure).reduce(failure, (outer, inner) -> inner);
    String message = requireNonNullElse(root.getMessage(), "").lines().findFirst().orElse("");
    return root.getClass().getSimpleName() + ": " + Texts.printable(message, 300);
  }

  private static Stream<Throwable> chain(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(DEEPEST);
  }
}
