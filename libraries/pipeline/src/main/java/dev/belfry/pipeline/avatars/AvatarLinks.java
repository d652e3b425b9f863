package dev.belfry.pipeline.avatars;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Group;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Sender;
import dev.belfry.pipeline.AvatarSource;
import dev.belfry.settings.Secret;
import dev.belfry.settings.Settings;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * Makes the links that stand for avatars. A link is a keyed hash of the app and the source URL, so
 * any service can make it without asking the cache, and nobody else can. Thread-safe.
 */
public final class AvatarLinks {
  private static final String ALGORITHM = "HmacSHA256";
  private static final int LINK_BYTES = 16;
  private static final Pattern LINK = Pattern.compile("[\\w-]{22}");

  private final @Nullable SecretKeySpec key;
  private final String prefix;

  /** A notification with links for avatars, and what the cache must be told about them. */
  public record Swapped(Notification notification, List<AvatarSource> sources) {}

  public AvatarLinks(@Nullable Secret secret, String publicBase) {
    this.key = secret == null ? null : new SecretKeySpec(secret.value().getBytes(UTF_8), ALGORITHM);
    this.prefix = publicBase + "/avatars/";
  }

  public static AvatarLinks of(Settings settings) {
    return new AvatarLinks(settings.avatars().linkSecret(), settings.publicBase());
  }

  /** Whether the text has a link's shape. It says nothing of whether the link is known. */
  public static boolean isLink(String text) {
    return LINK.matcher(text).matches();
  }

  /** Without a secret there are no links, and payloads carry the source URLs. */
  public boolean enabled() {
    return key != null;
  }

  /** The 22 characters that stand for one app's picture. Needs {@link #enabled}. */
  public String link(String app, String sourceUrl) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(requireNonNull(key, "belfry.avatars.link-secret"));
      byte[] hash = mac.doFinal((app + "\0" + sourceUrl).getBytes(UTF_8));
      return Base64.getUrlEncoder()
          .withoutPadding()
          .encodeToString(Arrays.copyOf(hash, LINK_BYTES));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JDK has " + ALGORITHM, e);
    }
  }

  /** Where a phone fetches the link. */
  public String publicUrl(String link) {
    return prefix + link;
  }

  /** The link in a URL that {@link #publicUrl} made. */
  public Optional<String> linkIn(String url) {
    return url.startsWith(prefix)
        ? Optional.of(url.substring(prefix.length())).filter(AvatarLinks::isLink)
        : Optional.empty();
  }

  /** Swaps the sender's and the group's avatars for links. A link that is there already stays. */
  public Swapped swap(String app, Notification notification, Instant now) {
    Sender sender = notification.sender();
    Group group = notification.group();
    if (!enabled() || (sender == null && group == null)) {
      return new Swapped(notification, List.of());
    }
    Instant due = due(notification, now);
    List<AvatarSource> sources = new ArrayList<>(2);
    Notification.Builder swapped = notification.toBuilder();
    if (sender != null) {
      AvatarSource source = source(app, sender.avatarUrl(), sender.id(), now, due);
      if (source != null) {
        sources.add(source);
        swapped.sender(new Sender(sender.id(), sender.name(), publicUrl(source.link())));
      }
    }
    if (group != null) {
      AvatarSource source = source(app, group.avatarUrl(), null, now, due);
      if (source != null) {
        sources.add(source);
        swapped.group(new Group(group.id(), group.name(), publicUrl(source.link())));
      }
    }
    return new Swapped(swapped.build(), List.copyOf(sources));
  }

  private @Nullable AvatarSource source(
      String app, @Nullable String url, @Nullable String user, Instant now, Instant due) {
    return url == null || linkIn(url).isPresent()
        ? null
        : new AvatarSource(app, link(app, url), url, user, now, due);
  }

  private static Instant due(Notification notification, Instant now) {
    LocalDateTime local = notification.sendAtLocal();
    Instant due = local != null ? local.toInstant(ZoneOffset.MIN) : notification.sendAt();
    return due != null && due.isAfter(now) ? due : now;
  }
}
