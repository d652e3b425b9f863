package dev.belfry.preference.routing;

import dev.belfry.pipeline.Request;
import java.time.Instant;
import java.util.List;

/**
 * One step of a route that has a further channel to go to.
 *
 * @param escalation the request that tries the rest of the route
 * @param step the place in the route at which that goes on
 * @param devices the ids of those that this step was sent to
 * @param dueAt when to escalate if {@code impatient}, and otherwise when to stop watching
 * @param impatient whether it escalates when no device has reported in time
 */
public record RouteStep(
    Request escalation, int step, List<String> devices, Instant dueAt, boolean impatient) {}
