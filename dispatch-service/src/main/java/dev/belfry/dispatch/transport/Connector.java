package dev.belfry.dispatch.transport;

import dev.belfry.settings.App;
import java.util.List;

/** One provider's bean, in a package of its own. */
public interface Connector {
  /**
   * The credentials that an app has for this provider; none if it does not use it.
   *
   * @throws BadSetting if they are incomplete, which stops start-up
   */
  List<Credential> credentials(App app);
}
