package dev.belfry.standalone.up;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.startup.ServiceMain;
import dev.belfry.settings.BadSetting;
import dev.belfry.standalone.instance.SettingsSource;
import dev.belfry.stores.CannotStart;
import io.quarkus.runtime.Quarkus;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** All the services as one Quarkus application in this JVM. */
final class OneJvm implements Services {
  private final SettingsSource source;
  private final Listening listening;

  private final CountDownLatch ended = new CountDownLatch(1);
  private volatile @Nullable Throwable failure;
  private volatile boolean started;

  OneJvm(SettingsSource source, Listening listening) {
    this.source = source.listeningOn(listening.port(), listening.managementPorts().get(0));
    this.listening = listening;
  }

  @Override
  public void start() {
    ServiceMain.prepare(source.load());
    started = true;
    new Thread(() -> Quarkus.run(null, (code, thrown) -> end(thrown)), "belfry-services").start();
  }

  @Override
  public Map<String, String> management() {
    return Map.of("belfry", listening.origin(listening.managementPorts().get(0)));
  }

  @Override
  public void failIfEnded() {
    Throwable cause = failure;
    if (cause != null) {
      BadSetting bad = Causes.find(cause, BadSetting.class);
      throw bad != null
          ? bad
          : new CannotStart("The services did not start: " + Causes.describe(cause), cause);
    }
  }

  @Override
  public void revive() {
    failIfEnded();
  }

  /** Quarkus has a shutdown hook of its own, which runs beside ours. This waits for it. */
  @Override
  public void close() {
    try {
      if (started && !ended.await(DRAIN.toSeconds(), TimeUnit.SECONDS)) {
        throw new IllegalStateException("The services did not drain in time");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void end(@Nullable Throwable thrown) {
    failure = thrown;
    ended.countDown();
  }
}
