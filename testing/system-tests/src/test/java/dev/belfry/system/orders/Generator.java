package dev.belfry.system.orders;

import dev.belfry.system.orders.Operation.By;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws the operations of one sequence. The last user and their token are left alone. */
final class Generator {
  static final int USERS = 3;
  static final int TOKENS = 4;

  private final Random random;
  private final Model model;

  /** Notifications that are addressed alike are more likely to meet. */
  private final By favourite;

  private int sends;

  Generator(long seed, Model model) {
    this.random = new Random(new SplittableRandom(seed).nextLong());
    this.model = model;
    this.favourite = anyWay();
  }

  /** Everybody's phones, and in most sequences a reason to wait. */
  List<Operation> opening() {
    return List.of(
        new Operation.Register(0, 0),
        new Operation.Register(random.nextInt(2), 1),
        new Operation.Register(1, 2),
        new Operation.Register(USERS - 1, TOKENS - 1),
        random.nextBoolean() ? new Operation.Quiet(0, true) : new Operation.Busy(0, true));
  }

  Operation next() {
    return Stream.generate(this::any).filter(model::decides).findFirst().orElseThrow();
  }

  /** Ends every wait that does not end by itself. */
  List<Operation> closing() {
    return Stream.<Operation>concat(
            IntStream.range(0, USERS)
                .filter(model::isQuiet)
                .mapToObj(user -> new Operation.Quiet(user, false)),
            IntStream.range(0, TOKENS)
                .filter(model::isBusy)
                .mapToObj(token -> new Operation.Busy(token, false)))
        .toList();
  }

  /** A push that goes through the whole pipeline behind any that should not have been sent. */
  Operation marker(int token) {
    return new Operation.Send(sends++, By.TOKEN, token, false, false, false);
  }

  private Operation any() {
    int user = mostlyFirst(USERS - 1);
    int token = mostlyFirst(TOKENS - 1);
    List<Operation.Send> waiting = model.waiting();
    return switch (random.nextInt(waiting.isEmpty() ? 8 : 14)) {
      case 0, 8 -> new Operation.Register(random.nextInt(USERS - 1), token);
      case 1 -> new Operation.Quiet(user, !model.isQuiet(user));
      case 2 -> new Operation.Busy(token, !model.isBusy(token));
      case 9, 10 -> new Operation.SignOut(user, token);
      case 11 -> new Operation.Register(user, token);
      case 12 -> new Operation.Erase(user);
      case 13 -> new Operation.Cancel(waiting.get(random.nextInt(waiting.size())));
      default -> send(user, token);
    };
  }

  private Operation send(int user, int token) {
    By by = random.nextBoolean() ? favourite : anyWay();
    boolean scheduled = random.nextInt(5) < 2;
    return new Operation.Send(
        sends++,
        by,
        by == By.TOKEN ? token : user,
        scheduled,
        !scheduled && by != By.TOKEN && random.nextInt(3) > 0,
        scheduled && random.nextInt(3) == 0);
  }

  private By anyWay() {
    return List.of(By.values()).get(random.nextInt(By.values().length));
  }

  private int mostlyFirst(int count) {
    return random.nextBoolean() ? 0 : random.nextInt(count);
  }
}
