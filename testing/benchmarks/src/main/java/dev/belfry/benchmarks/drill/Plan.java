package dev.belfry.benchmarks.drill;

import dev.belfry.benchmarks.sink.Tokens;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Who the drill's users are and what each is sent, and so what must become of it. */
record Plan(long seed, List<User> users, List<Event> events) {
  static final String APP = "drill";
  static final String COUNTED = "like";
  static final String CHAT = "chat-message";
  static final String MUTED_THREAD = "noisy";

  private static final int EVENTS_PER_USER = 40;

  /**
   * One user. Some have two devices and some none; some have turned likes off or muted a thread.
   */
  record User(String name, List<Provider> providers, boolean likesOff, boolean muting) {
    String token(Provider provider) {
      int number = Integer.parseInt(name.substring(name.indexOf('-') + 1));
      return provider == Provider.APNS ? Tokens.apns(number) : Tokens.fcm(number);
    }
  }

  /**
   * One notification.
   *
   * @param repeated whether its backend publishes it twice
   */
  record Event(
      String id, User user, String category, String thread, boolean overHttp, boolean repeated) {
    /** Why it must not be sent; absent if it must. */
    @Nullable String suppression() {
      if (user.providers().isEmpty()) {
        return "no-device";
      }
      if (user.likesOff() && category.equals(COUNTED)) {
        return "opted-out";
      }
      return user.muting() && thread.equals(MUTED_THREAD) ? "muted" : null;
    }

    List<Provider> due() {
      return suppression() == null ? user.providers() : List.of();
    }

    boolean countsBadge() {
      return suppression() == null && category.equals(COUNTED);
    }

    byte[] json() {
      return json(Map.of());
    }

    byte[] json(Map<String, Object> furtherFields) {
      Map<String, Object> fields = new HashMap<>(furtherFields);
      fields.put("id", id);
      fields.put("app", APP);
      fields.put("to", Map.of("users", List.of(user.name())));
      fields.put("category", category);
      fields.put("thread", thread);
      fields.put("body", "Drill " + id);
      return Json.write(fields);
    }
  }

  static Plan of(int notifications, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<User> users = users(notifications / EVENTS_PER_USER, random);
    return new Plan(
        seed,
        users,
        IntStream.range(0, notifications)
            .mapToObj(number -> event(number, users, random))
            .toList());
  }

  static List<User> users(int count, SplittableRandom random) {
    return IntStream.range(0, count).mapToObj(number -> user(number, random)).toList();
  }

  static Event event(int number, List<User> users, SplittableRandom random) {
    boolean like = random.nextInt(3) == 0;
    return new Event(
        "n-" + number,
        users.get(random.nextInt(users.size())),
        like ? COUNTED : CHAT,
        !like && random.nextBoolean() ? MUTED_THREAD : "calm",
        random.nextInt(50) == 0,
        random.nextInt(50) == 0);
  }

  long pushesDue() {
    return events.stream().mapToLong(event -> event.due().size()).sum();
  }

  private static User user(int number, SplittableRandom random) {
    int kind = random.nextInt(20);
    List<Provider> providers =
        kind == 0
            ? List.of()
            : kind < 4
                ? List.of(Provider.APNS, Provider.FCM)
                : List.of(kind < 12 ? Provider.APNS : Provider.FCM);
    boolean reachable = !providers.isEmpty();
    return new User(
        "user-" + number,
        providers,
        reachable && random.nextInt(10) == 0,
        reachable && random.nextInt(10) == 0);
  }
}
