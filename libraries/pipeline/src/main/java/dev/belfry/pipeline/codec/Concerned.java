package dev.belfry.pipeline.codec;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Subject;
import dev.belfry.contract.Texts;
import java.time.Instant;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whose a record is, as far as a {@link Skim} shows.
 *
 * @param awaited whether the history waits for an outcome of it
 * @param followed whether a route does too
 */
public record Concerned(
    @Override String app,
    @Override String notificationId,
    @Override @Nullable String user,
    @Override @Nullable String deviceId,
    @Override @Nullable Provider provider,
    @Override Instant began,
    boolean awaited,
    boolean followed)
    implements Subject {
  private static final Set<String> PATHS =
      Set.of(
          "/message/app",
          "/message/id",
          "/app",
          "/notificationId",
          "/user",
          "/to/users/0",
          "/to/users/1",
          "/device/id",
          "/device/address/provider",
          "/resume/deviceId",
          "/resume/provider",
          "/followed",
          "/resume/followed");

  /** For any of Belfry's own records. Absent if it names no notification. */
  public static @Nullable Concerned of(byte @Nullable [] value, Instant began) {
    Skim skim = Skim.of(value, PATHS);
    String app = first(skim, "/message/app", "/app");
    String id = first(skim, "/message/id", "/notificationId");
    if (app == null || id == null) {
      return null;
    }
    String provider = first(skim, "/device/address/provider", "/resume/provider");
    return new Concerned(
        app,
        id,
        skim.text("/to/users/1") == null ? first(skim, "/user", "/to/users/0") : null,
        first(skim, "/device/id", "/resume/deviceId"),
        Stream.of(Provider.values())
            .filter(each -> each.wire().equals(provider))
            .findFirst()
            .orElse(null),
        began,
        // An outcome that could not be filed is no failure of its notification.
        skim.text("/message/id") != null,
        "true".equals(first(skim, "/followed", "/resume/followed")));
  }

  private static @Nullable String first(Skim skim, String path, String otherwise) {
    String name = skim.name(path, Texts.MAX_NAME);
    return name != null ? name : skim.name(otherwise, Texts.MAX_NAME);
  }
}
