package dev.belfry.contract;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a record is about: a notification, and where known its user and device. */
public interface Subject {
  String app();

  String notificationId();

  default @Nullable String user() {
    return null;
  }

  default @Nullable String deviceId() {
    return null;
  }

  default @Nullable Provider provider() {
    return null;
  }

  /** When the matter began. Erasing a user withdraws only what began before the erasure. */
  Instant began();
}
