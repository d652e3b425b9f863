package dev.belfry.kit.telemetry;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Subject;
import java.util.HashMap;
import java.util.Map;
import org.jboss.logging.MDC;
import org.jspecify.annotations.Nullable;

/** Ties log lines to a notification. The user is left out, since a log cannot be erased. */
public final class Logs {
  private Logs() {}

  /** The lines that {@code logging} writes carry the subject's ids, in JSON under {@code mdc}. */
  public static void about(@Nullable Subject subject, Runnable logging) {
    with(subject == null ? Map.of() : fields(subject), logging);
  }

  static Map<String, String> fields(Subject subject) {
    Map<String, String> fields = new HashMap<>();
    fields.put("app", subject.app());
    fields.put("notificationId", subject.notificationId());
    if (subject.deviceId() != null) {
      fields.put("deviceId", subject.deviceId());
    }
    Provider provider = subject.provider();
    if (provider != null) {
      fields.put("provider", provider.wire());
    }
    return fields;
  }

  static void with(Map<String, String> fields, Runnable logging) {
    fields.forEach(MDC::put);
    try {
      logging.run();
    } finally {
      fields.keySet().forEach(MDC::remove);
    }
  }
}
