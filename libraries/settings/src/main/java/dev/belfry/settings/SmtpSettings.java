package dev.belfry.settings;

import dev.belfry.contract.WireName;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The mail server that every app sends through.
 *
 * @param tls absent for what is usual on the port
 */
public record SmtpSettings(
    String host,
    @Default("587") int port,
    @Nullable Tls tls,
    @Nullable String username,
    @Nullable Secret password,
    @Nullable Path caFile) {

  /** How the connection is encrypted. A server that does not offer STARTTLS is not used. */
  public enum Tls implements WireName {
    STARTTLS,
    IMPLICIT,
    NONE
  }

  public SmtpSettings {
    if (port > 65_535) {
      throw new BadSetting("port", "must be at most 65535");
    }
  }
}
