package dev.belfry.kit.http;

import static java.util.Objects.requireNonNull;

import io.vertx.ext.web.RoutingContext;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** What one request holds of the shared resources. Any thread may use it. */
public final class Holdings {
  private static final String KEY = Holdings.class.getName();

  private final Queue<Shares.Claim> claims = new ConcurrentLinkedQueue<>();
  private volatile Party party = Party.STRANGERS;
  private volatile boolean released;

  private Holdings() {}

  public static Holdings begin(RoutingContext request) {
    Holdings holdings = new Holdings();
    request.put(KEY, holdings);
    return holdings;
  }

  public static Holdings of(RoutingContext request) {
    return requireNonNull(request.get(KEY), "The request did not pass the edge");
  }

  public Party party() {
    return party;
  }

  public void chargeTo(Party caller) {
    party = caller;
  }

  public Shares.Claim add(Shares.Claim claim) {
    claims.add(claim);
    if (released) {
      release();
    }
    return claim;
  }

  public boolean released() {
    return released;
  }

  /** Happens when the request ends. A route whose answer stays open calls it once it has begun. */
  public void release() {
    released = true;
    for (Shares.Claim claim = claims.poll(); claim != null; claim = claims.poll()) {
      claim.release();
    }
  }
}
