package dev.belfry.gateway.inbox;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.pipeline.Delivery;
import java.time.Instant;

/** The inbox's format, for tests outside this package. */
public final class InboxItems {
  private InboxItems() {}

  /** What a list shows of a delivery once it is stored. */
  public static ObjectNode shown(Delivery delivery) {
    return shown(Item.contentOf(delivery));
  }

  public static ObjectNode shown(String stored) {
    return Json.readStored(new Item("id", 1, Instant.EPOCH, null, null, stored).toJson());
  }
}
