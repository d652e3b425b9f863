package dev.belfry.dispatch.apns;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Environment;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Wording;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import dev.belfry.settings.ApnsSettings;
import dev.belfry.settings.App;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** An app's APNs credentials: one for production and one for the sandbox. */
public final class ApnsConnector implements Connector {
  private static final int LOOPS_PER_LANE =
      Math.max(1, Runtime.getRuntime().availableProcessors() / 2);

  /** Groups of one thread. Each lane has its own, so a campaign's writes delay no chat message. */
  private final Map<String, EventLoopGroup> loops = new ConcurrentHashMap<>();

  @Override
  public List<Credential> credentials(App app) {
    ApnsSettings settings = app.settings().apns();
    if (settings == null) {
      return List.of();
    }
    List<Credential> credentials = new ArrayList<>();
    for (Environment environment : Environment.values()) {
      ApnsAccount.of(app.name(), settings, environment)
          .ifPresent(account -> credentials.add(credential(app, environment, account)));
    }
    return credentials;
  }

  @Override
  public String setupAdvice() {
    return "APNs needs the topic, and either a .p8 key from Apple's developer account with"
        + " its team-id and key-id, or a .p12 certificate with its password.";
  }

  @Override
  public Rendered render(Delivery delivery, App app, Instant now) {
    return ApnsPayloads.render(delivery, app.settings(), now).shown();
  }

  @Override
  public Wording textIn(JsonNode body) {
    return Wording.in(body.at("/aps/alert"));
  }

  @Override
  public boolean carries(Kind kind) {
    return true;
  }

  @Override
  public void close() {
    for (EventLoopGroup loop : loops.values()) {
      var unused = loop.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    }
  }

  private Credential credential(App app, Environment environment, ApnsAccount account) {
    return new Credential(
        app.name(),
        Provider.APNS,
        environment,
        account.limits(),
        account.files(),
        () -> new ApnsTransport(ApnsKeys.read(account), app.settings(), lane -> loop(app, lane)));
  }

  private EventLoopGroup loop(App app, Lane lane) {
    return loops.computeIfAbsent(
        "belfry-apns-" + lane.wire() + "-" + Math.floorMod(app.name().hashCode(), LOOPS_PER_LANE),
        name -> new NioEventLoopGroup(1, new DefaultThreadFactory(name, true)));
  }
}
