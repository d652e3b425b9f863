package dev.belfry.dispatch.previews;

import dev.belfry.dispatch.connectors.Connectors;
import dev.belfry.dispatch.payload.Samples;
import java.time.Clock;
import java.time.ZoneOffset;

/** Previews for the fixtures' apps, at their time. */
final class SamplePreviews {
  private static final Clock CLOCK = Clock.fixed(Samples.NOW, ZoneOffset.UTC);

  /** Rendering opens no connection, so it needs no Vert.x. */
  static final Previews PREVIEWS =
      new Previews(Samples.SETTINGS, new Connectors(null, Samples.SETTINGS, CLOCK), CLOCK);

  private SamplePreviews() {}
}
