package dev.belfry.gateway.intake;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.edge.EdgeRules;
import dev.belfry.kit.http.Shares;
import dev.belfry.kit.http.TreeBudget;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.function.Function;

/** Bounds the JSON that is parsed at once: as a tree it can take thirty times its size in heap. */
@Singleton
public class ParsingBudget {
  /** The largest body of a batch, after gunzip. */
  public static final int MAX_BATCH_BYTES = 2 << 20;

  /** The largest batch of one app leaves room for the ordinary ones of the others. */
  private final TreeBudget trees = new TreeBudget(MAX_BATCH_BYTES + (512 << 10));

  private final Access access;

  ParsingBudget(Access access) {
    this.access = access;
  }

  /** Parses a body and hands it to {@code reader}, whose result must not hold on to the tree. */
  public <T> T read(byte[] body, Function<JsonNode, T> reader) {
    if (body.length <= TreeBudget.SMALL_BYTES) {
      return reader.apply(Json.parse(body));
    }
    Shares.Claim claim = trees.await(access.party(), body.length);
    try {
      return reader.apply(Json.parse(body));
    } finally {
      claim.release();
    }
  }

  /** Both routes that use this budget hand their requests to Kafka. */
  static void declare(@Observes EdgeRules rules) {
    rules.declare("POST /v1/notifications", EdgeRules.Work.PUBLISHING);
    rules.declare("POST /--/api/v2/push/send", EdgeRules.Work.PUBLISHING);
  }
}
