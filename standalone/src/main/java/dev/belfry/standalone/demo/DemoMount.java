package dev.belfry.standalone.demo;

import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Puts the demo's routes on the port of the one-JVM application, if there is a demo. */
@Singleton
public class DemoMount {
  private static final AtomicReference<@Nullable DemoRoutes> ROUTES = new AtomicReference<>();

  /** Must be called before Quarkus starts. */
  public static void mount(DemoRoutes routes) {
    ROUTES.set(routes);
  }

  void addTo(@Observes Router router) {
    DemoRoutes routes = ROUTES.get();
    if (routes != null) {
      router.route(DemoRoutes.PREFIX + "*").handler(context -> routes.handle(context.request()));
    }
  }
}
