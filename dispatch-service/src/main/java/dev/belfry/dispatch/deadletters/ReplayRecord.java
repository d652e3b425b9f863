package dev.belfry.dispatch.deadletters;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Carrier;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Resume;
import dev.belfry.pipeline.codec.Pieces;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A record that a replay publishes. */
@SuppressWarnings("ArrayRecordComponent") // It is sent, and never compared.
record ReplayRecord(String topic, @Nullable String key, byte @Nullable [] value) {
  private static final Set<String> TOPICS = Set.copyOf(InnerTopics.all());

  /** The pipeline's topics, with what each carries. */
  private static final Map<String, Class<? extends Carrier>> CARRIED = carried();

  static boolean isPossible(DeadLetter letter) {
    return letter.canBeReplayed() && TOPICS.contains(letter.topic());
  }

  /**
   * What replays a letter. Whatever was on its way through the pipeline enters it again as a
   * request, since its devices may have changed hands. Anything else goes back as it is.
   */
  static List<ReplayRecord> of(DeadLetter letter, Instant now) {
    byte[] original = letter.originalBytes();
    Class<? extends Carrier> type = CARRIED.get(letter.topic());
    if (original == null || type == null) {
      return List.of(new ReplayRecord(letter.topic(), letter.key(), original));
    }
    List<ReplayRecord> all = new ArrayList<>();
    for (byte[] piece : Pieces.of(original)) {
      try {
        all.addAll(read(piece, type).map(carrier -> of(renewed(again(carrier), now))).toList());
      } catch (RuntimeException unreadable) {
        // Its stage cannot read it either, and makes it a letter of its own.
        all.add(new ReplayRecord(letter.topic(), null, piece));
      }
    }
    return all;
  }

  private static ReplayRecord of(Request request) {
    return new ReplayRecord(request.topic(), request.key(), Json.write(request));
  }

  /** An erasure may have left a bundle with one line, which is not split. */
  private static Stream<? extends Carrier> read(byte[] piece, Class<? extends Carrier> type) {
    return piece.length > 0 && piece[0] == '['
        ? Stream.of((Carrier[]) Json.read(piece, type.arrayType()))
        : Stream.of(Json.read(piece, type));
  }

  private static Request again(Carrier carrier) {
    if (carrier instanceof Delivery delivery) {
      // Its route has moved on at the failure, and has no more use for news of it.
      Attempt anew = new Attempt(0, null, delivery.attempt().replays() + 1);
      return new Delivery(
              delivery.message(),
              delivery.user(),
              delivery.device(),
              delivery.presentation(),
              anew,
              false)
          .again(anew);
    }
    if (carrier instanceof Recipient recipient) {
      Resume resume = recipient.resume();
      if (resume == null && recipient.narrowed() && recipient.user() != null) {
        resume = new Resume.Release(recipient.devices().stream().map(Device::id).toList());
      }
      return new Request(recipient.message(), recipient.again(), resume);
    }
    return (Request) carrier;
  }

  /** The default ttl starts anew. One that the sender chose stands, and so does a call's. */
  private static Request renewed(Request request, Instant now) {
    Notification content = request.message().content();
    return content.ttl() != null || content.kind() == Kind.VOIP
        ? request
        : new Request(request.message().dueFrom(now), request.to(), request.resume());
  }

  private static Map<String, Class<? extends Carrier>> carried() {
    Map<String, Class<? extends Carrier>> types = new HashMap<>();
    for (Lane lane : Lane.values()) {
      types.put(InnerTopics.requests(lane), Request.class);
      types.put(InnerTopics.recipients(lane), Recipient.class);
      for (Provider provider : Provider.values()) {
        types.put(InnerTopics.deliveries(provider, lane), Delivery.class);
      }
    }
    return Map.copyOf(types);
  }
}
