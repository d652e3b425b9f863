package dev.belfry.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class IdsTest {
  /** Ids are stored, so they must stay what they are. */
  @Property(seed = "1", tries = 300)
  void anIdIsTheNameBasedUuidOfItsParts(@ForAll String app, @ForAll String name) {
    assertThat(Ids.of(app, name))
        .isEqualTo(UUID.nameUUIDFromBytes((app + "\0" + name).getBytes(UTF_8)));
  }
}
