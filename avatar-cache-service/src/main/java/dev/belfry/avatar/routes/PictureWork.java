package dev.belfry.avatar.routes;

import dev.belfry.kit.edge.EdgeRules;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** A phone that waits for a slow origin's picture must not use up the strangers' turns. */
@Singleton
class PictureWork {
  void declare(@Observes EdgeRules rules) {
    rules.declare("GET /avatars/*", EdgeRules.Work.NONE);
    rules.declare("HEAD /avatars/*", EdgeRules.Work.NONE);
  }
}
