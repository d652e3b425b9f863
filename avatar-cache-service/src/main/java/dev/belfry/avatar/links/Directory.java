package dev.belfry.avatar.links;

import java.time.Instant;
import java.util.Optional;

/** What serving needs to know of links. Its calls block. */
public interface Directory {
  Optional<Source> find(String link);

  /** Keeps a link that is in use from expiring. False if it is gone, or is being erased. */
  boolean renew(String link, Instant now);
}
