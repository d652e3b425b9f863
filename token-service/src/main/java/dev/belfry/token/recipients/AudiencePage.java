package dev.belfry.token.recipients;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Audience;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Request;
import dev.belfry.token.devices.DeviceState;
import dev.belfry.token.devices.StoredDevice;
import dev.belfry.token.devices.UserRange;
import dev.belfry.token.topics.TopicMembers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The next users of a broadcast, in the order of their ids. A segment may match none of them. */
final class AudiencePage {
  private final Sql sql;
  private final Request request;
  private final List<String> members;
  private final @Nullable UserRange range;

  AudiencePage(Sql sql, Request request, String after, int size) {
    this.sql = sql;
    this.request = request;
    if (request.to() instanceof Audience.Topic topic) {
      members = new TopicMembers(request.app(), topic.topic()).after(sql, after, size);
      range = members.isEmpty() ? null : new UserRange(request.app(), after, last(members));
    } else {
      members = List.of();
      range = UserRange.next(sql, request.app(), after, size).orElse(null);
    }
  }

  /** False past the last user. */
  boolean exists() {
    return range != null;
  }

  String lastUser() {
    return requireNonNull(range).through();
  }

  /** Returns how many recipients it had. */
  int send(Consumer<List<Recipient>> recipients) {
    if (range == null) {
      return 0;
    }
    if (request.to() instanceof Audience.Everyone) {
      Map<String, List<StoredDevice>> users =
          range.devices(sql, DeviceState.ACTIVE).stream()
              .collect(
                  Collectors.groupingBy(
                      StoredDevice::user,
                      LinkedHashMap::new,
                      Collectors.toCollection(ArrayList::new)));
      List<Recipient> found = new ArrayList<>(users.size());
      users.forEach(
          (user, devices) -> found.add(new Wanted(request, user, null).among(devices, List.of())));
      recipients.accept(found);
      return users.size();
    }
    List<Wanted> wanted = new ArrayList<>();
    if (request.to() instanceof Audience.Segment segment) {
      new SegmentFilter(segment.segment())
          .matches(sql, range)
          .forEach((user, devices) -> wanted.add(new Wanted(request, user, devices)));
    } else {
      members.forEach(user -> wanted.add(new Wanted(request, user, null)));
    }
    UserLookup lookup = new UserLookup(sql, recipients);
    wanted.forEach(lookup::add);
    lookup.finish();
    return wanted.size();
  }

  private static String last(List<String> users) {
    return users.get(users.size() - 1);
  }
}
