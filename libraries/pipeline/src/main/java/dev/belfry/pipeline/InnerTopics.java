package dev.belfry.pipeline;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Subject;
import dev.belfry.contract.Topics;
import java.util.ArrayList;
import java.util.List;

/** The topics between Belfry's services. */
public final class InnerTopics {
  /** {@link Command}s, which every service reads. */
  public static final String COMMANDS = "belfry.commands";

  /** {@link Retirement}s, from dispatch to the token service. */
  public static final String RETIREMENTS = "belfry.retirements";

  /** The {@link Outcome}s that can move a route on to its next channel, or end it. */
  public static final String ROUTE_PROGRESS = "belfry.route-progress";

  /** {@link AvatarSource}s, from the gateway to the avatar cache. */
  public static final String AVATARS = "belfry.avatars";

  /** {@link SignOut}s, from the token service to dispatch. */
  public static final String SIGN_OUTS = "belfry.sign-outs";

  private InnerTopics() {}

  public static String requests(Lane lane) {
    return lane.twin("belfry.requests");
  }

  public static String recipients(Lane lane) {
    return lane.twin("belfry.recipients");
  }

  public static String deliveries(Provider provider, Lane lane) {
    return lane.twin("belfry.deliveries." + provider.wire());
  }

  /** Every topic that Belfry needs, the public ones included. */
  public static List<String> all() {
    List<String> all =
        new ArrayList<>(
            List.of(
                Topics.NOTIFICATIONS,
                Topics.BULK_NOTIFICATIONS,
                Topics.OUTCOMES,
                Topics.DEAD_LETTERS,
                COMMANDS,
                RETIREMENTS,
                ROUTE_PROGRESS,
                SIGN_OUTS,
                AVATARS));
    for (Lane lane : Lane.values()) {
      all.add(requests(lane));
      all.add(recipients(lane));
      for (Provider provider : Provider.values()) {
        all.add(deliveries(provider, lane));
      }
    }
    return all;
  }

  /** The key that keeps one user's records in order. */
  public static String key(Subject subject) {
    String user = subject.user();
    String within = user != null ? user : subject.deviceId();
    return subject.app() + "/" + (within != null ? within : subject.notificationId());
  }
}
