package dev.belfry.dispatch.engine;

import dev.belfry.dispatch.transport.Credential;
import dev.belfry.dispatch.transport.KeyFiles;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.settings.BadSetting;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A credential's transport, which is replaced when one of its key files changes. */
final class ReloadingTransport {
  private static final Logger LOG = Logger.getLogger(ReloadingTransport.class);

  private final Credential credential;
  private volatile Transport transport;
  private volatile @Nullable String problem;
  private List<ByteBuffer> contents;

  ReloadingTransport(Credential credential) {
    this.credential = credential;
    this.contents = read(credential);
    this.transport = credential.opener().get();
  }

  Transport transport() {
    return transport;
  }

  @Nullable String problem() {
    return problem;
  }

  /**
   * Returns whether a new transport has taken over. A file that cannot be used, as one that is half
   * written, leaves the old key at work. One thread calls this.
   */
  boolean reload() {
    // By content, since a mounted secret is swapped behind a link and may keep its time and size.
    List<ByteBuffer> latest = read(credential);
    if (latest.equals(contents)) {
      return false;
    }
    contents = latest;
    Transport old = transport;
    try {
      transport = credential.opener().get();
    } catch (BadSetting e) {
      problem = e.getMessage();
      LOG.errorf("%s keeps its old key: %s", credential.name(), problem);
      return false;
    }
    problem = null;
    LOG.infof("%s has a new key", credential.name());
    long afterLastDeadline = credential.limits().timeout().plusSeconds(1).toMillis();
    CompletableFuture.delayedExecutor(afterLastDeadline, TimeUnit.MILLISECONDS).execute(old::close);
    return true;
  }

  private static List<ByteBuffer> read(Credential credential) {
    return credential.files().stream().map(file -> ByteBuffer.wrap(content(file))).toList();
  }

  private static byte[] content(Path file) {
    try {
      return KeyFiles.read("", file);
    } catch (BadSetting unreadable) {
      // The opener says so, under the setting's name.
      return new byte[0];
    }
  }
}
