package dev.belfry.pipeline.lanes;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Audience;
import dev.belfry.contract.Json;
import dev.belfry.contract.LiveActivity;
import dev.belfry.contract.Notification;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Variant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What it takes to carry a message to its recipients, each of whom gets a copy of it. */
public record Cost(int recipients, long bytesEach) {
  private static final int MOST_EXPRESS_RECIPIENTS = 100;
  private static final int MOST_EXPRESS_BYTES_EACH = 32 << 10;
  private static final int MOST_EXPRESS_BYTES = 512 << 10;

  /** Carrying this much costs about as much as one more recipient does. */
  private static final int BYTES_PER_UNIT = 4096;

  /** An audience that is not listed counts as one recipient until it has been looked up. */
  public static Cost of(Audience to, long bytesEach) {
    if (to instanceof Audience.Users listed) {
      return new Cost(listed.users().size(), bytesEach);
    }
    return new Cost(to instanceof Audience.Devices listed ? listed.devices().size() : 1, bytesEach);
  }

  public static Cost of(Request request) {
    return of(request.to(), weight(request.message()));
  }

  /** About the length of its parts that can be long. It is much quicker than writing it out. */
  public static long weight(Message message) {
    Notification content = message.content();
    long weight =
        length(content.title())
            + length(content.subtitle())
            + length(content.body())
            + length(content.link())
            + length(content.data())
            + length(content.apns())
            + length(content.fcm())
            + length(content.expo());
    weight += content.sender() == null ? 0 : length(content.sender().name());
    weight += content.group() == null ? 0 : length(content.group().name());
    weight += content.localization() == null ? 0 : Json.write(content.localization()).length;
    LiveActivity activity = content.liveActivity();
    weight +=
        activity == null ? 0 : length(activity.contentState()) + length(activity.attributes());
    for (Variant variant : requireNonNullElse(message.variants(), List.<Variant>of())) {
      weight +=
          64
              + length(variant.title())
              + length(variant.subtitle())
              + length(variant.body())
              + length(variant.html());
    }
    return weight;
  }

  public long bytes() {
    return recipients * bytesEach;
  }

  /** In recipients of a short message. */
  public long units() {
    return recipients + bytes() / BYTES_PER_UNIT;
  }

  public boolean fitsExpress() {
    return recipients <= MOST_EXPRESS_RECIPIENTS
        && bytesEach <= MOST_EXPRESS_BYTES_EACH
        && bytes() <= MOST_EXPRESS_BYTES;
  }

  private static long length(@Nullable String text) {
    return text == null ? 0 : text.length();
  }

  private static long length(@Nullable JsonNode node) {
    if (node == null) {
      return 0;
    }
    long length = 3;
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      length += field.getKey().length();
    }
    for (JsonNode child : node) {
      length += length(child);
    }
    return length + node.asText().length();
  }
}
