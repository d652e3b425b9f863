package dev.belfry.dispatch.transport;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Kind;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Unsendable;
import dev.belfry.dispatch.payload.Wording;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.App;
import java.time.Instant;
import java.util.List;

/** All that the rest of Belfry knows of a provider. It is registered in {@code Connectors}. */
public interface Connector {
  /**
   * The credentials that an app has for this provider; none if it does not use it.
   *
   * @throws BadSetting if they are incomplete, which stops start-up
   */
  List<Credential> credentials(App app);

  /** What {@code belfry doctor} advises when they cannot be used. */
  String setupAdvice();

  /**
   * The request that its transport would send, without credentials. It calls nobody.
   *
   * @throws Unsendable if it cannot be sent as it is
   */
  Rendered render(Delivery delivery, App app, Instant now);

  /** Reads a rendered body's text back, so that a preview shows the cuts and the raw overrides. */
  default Wording textIn(JsonNode body) {
    return Wording.in(body);
  }

  /** The token of a preview's device. */
  default String sampleToken() {
    return "DEVICE_TOKEN";
  }

  /** Whether a preview that names no provider includes this one for that kind. */
  default boolean carries(Kind kind) {
    return kind == Kind.ALERT;
  }

  /** Releases what its transports share. */
  default void close() {}
}
