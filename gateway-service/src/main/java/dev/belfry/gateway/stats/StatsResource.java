package dev.belfry.gateway.stats;

import static java.util.Objects.requireNonNull;

import dev.belfry.kit.auth.Access;
import dev.belfry.settings.App;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Outcomes over time, for one app or for all. */
@Path("/v1/stats")
@Produces(MediaType.APPLICATION_JSON)
public class StatsResource {
  record Bucket(Instant at, Map<String, Long> counts) {}

  record Chart(
      Instant from,
      Instant to,
      String step,
      Map<String, Long> totals,
      Map<String, Map<String, Long>> reasons,
      List<Bucket> buckets) {}

  private final Access access;
  private final Stats stats;
  private final Clock clock;

  StatsResource(Access access, Stats stats, Clock clock) {
    this.access = access;
    this.stats = stats;
    this.clock = clock;
  }

  @GET
  public Response chart(
      @QueryParam("from") @Nullable String from,
      @QueryParam("to") @Nullable String to,
      @QueryParam("step") @Nullable String step) {
    String app = access.backendScope().map(App::name).orElse(null);
    Period period = Period.read(from, to, step, clock.instant());
    Map<Instant, Bucket> buckets = new LinkedHashMap<>();
    period.starts().forEach(at -> buckets.put(at, new Bucket(at, new TreeMap<>())));
    Map<String, Long> totals = new TreeMap<>();
    Map<String, Map<String, Long>> reasons = new TreeMap<>();
    for (Stats.Sum sum : stats.within(period, app)) {
      requireNonNull(buckets.get(sum.at())).counts().merge(sum.status(), sum.outcomes(), Long::sum);
      totals.merge(sum.status(), sum.outcomes(), Long::sum);
      if (!sum.reason().isEmpty()) {
        reasons
            .computeIfAbsent(sum.status(), status -> new TreeMap<>())
            .merge(sum.reason(), sum.outcomes(), Long::sum);
      }
    }
    return Response.ok(
            new Chart(
                period.from(),
                period.to(),
                period.step().wire(),
                totals,
                reasons,
                List.copyOf(buckets.values())))
        .build();
  }
}
