package dev.belfry.system.inbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.EventStream;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A user's feed, its marks and its live updates. */
@SystemTest
class InboxTest {
  private final Belfry belfry;
  private final AppClient app;
  private final String user = Names.unique("did:plc/user");
  private final String inbox = "/v1/inbox/" + Api.encode(user);
  private final Api self;

  InboxTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("inbox");
    this.self = app.asUser(user);
  }

  @Test
  void theFeedIsPagedNewestFirstAndKeepsWhatAnAppDraws() {
    String first = deliver(note("One"));
    String second = deliver(note("Two"));
    String third =
        deliver(
            note("Tom & Jerry's <3\0")
                .put("link", "app://x")
                .set("data", Documents.json("{'n': 1.50}")));

    JsonNode page = self.get(inbox + "?limit=2").expect(200);

    assertThat(page.path("unread").asInt()).isEqualTo(3);
    assertThat(((ObjectNode) page.at("/items/0")).<JsonNode>without("createdAt"))
        .isEqualTo(
            Documents.json(
                    "{'link': 'app://x', 'data': {'n': 1.50}, 'read': false, 'archived': false}")
                .put("id", third)
                .put("body", "Tom & Jerry's <3\0"));
    assertThat(ids("?limit=2")).containsExactly(third, second, first);
  }

  @Test
  void aPageOfLargeItemsEndsEarlyAndLosesNone() {
    for (int count = 0; count < 7; count++) {
      deliver(note("x".repeat(400 << 10)));
    }

    assertThat(self.get(inbox).expect(200).path("items")).hasSize(5);
    assertThat(ids("")).hasSize(7).doesNotHaveDuplicates();
  }

  @Test
  void itemsAreReadUnreadAndArchived() {
    String first = deliver(note("One").put("id", Names.unique("a/b")));
    String second = deliver(note("Two"));

    assertThat(mark(first, "read")).isOne();
    assertThat(mark(first, "read")).isOne();
    assertThat(ids("?state=unread")).containsExactly(second);
    app.awaitCount(first, Status.OPENED, 1);
    assertThat(mark(first, "unread")).isEqualTo(2);
    assertThat(mark(second, "archive")).isOne();
    assertThat(ids("")).containsExactly(first);
    assertThat(ids("?state=archived")).containsExactly(second);
    assertThat(mark(second, "unarchive")).isEqualTo(2);

    self.post(inbox + "/read-all").expect(200);

    assertThat(self.get(inbox + "/unread-count").expect(200).path("unread").asInt(-1)).isZero();
    assertThat(self.items(inbox)).hasSize(2).allMatch(item -> item.path("read").asBoolean());
    app.awaitCount(second, Status.OPENED, 1);
  }

  @Test
  void aStreamTellsOfItemsAndCountsAndResumesWithoutLoss() {
    deliver(note("Before"));
    String lastEvent;
    try (EventStream stream = self.stream(inbox + "/stream")) {
      assertUnread(stream.next(), 1);
      String live = deliver(note("Line one\n\nevent: fake"));
      EventStream.Event item = stream.next();
      assertThat(item.type()).isEqualTo("item");
      assertThat(item.json().path("body").asText()).isEqualTo("Line one\n\nevent: fake");
      assertUnread(stream.next(), 2);
      mark(live, "read");
      EventStream.Event count = stream.next();
      assertUnread(count, 1);
      lastEvent = count.id();
    }
    List<String> missed = List.of(deliver(note("Missed")), deliver(note("Missed too")));

    try (EventStream stream = self.with("Last-Event-ID", lastEvent).stream(inbox + "/stream")) {
      assertUnread(stream.next(), 3);
      assertThat(List.of(stream.next(), stream.next()))
          .extracting(event -> event.json().path("id").asText())
          .isEqualTo(missed);
    }
  }

  @Test
  void aUsersStreamsAreBoundedAndClosingOneMakesRoom() {
    List<EventStream> streams =
        Stream.generate(() -> self.stream(inbox + "/stream")).limit(20).toList();
    try {
      self.get(inbox + "/stream").expect(429);

      streams.get(0).close();

      Waiting.patiently().untilAsserted(() -> self.stream(inbox + "/stream").close());
    } finally {
      streams.forEach(EventStream::close);
    }
  }

  @Test
  void nobodyElseReachesIt() {
    String id = deliver(note("Private"));
    Api stranger = app.asUser("stranger");
    AppClient other = belfry.app("sending-other");

    for (String rest : List.of("", "/unread-count", "/stream")) {
      stranger.get(inbox + rest).expect(403);
      belfry.anonymous().get(inbox + rest).expect(401);
    }
    stranger.post(inbox + "/read-all").expect(403);
    stranger.post("/v1/inbox/stranger/items/" + id + "/read").expect(404);
    other.post(inbox + "/items/" + id + "/archive").expect(404);
    other.post(inbox + "/read-all").expect(200);

    assertThat(other.items(inbox)).isEmpty();
    assertThat(ids("?state=unread")).containsExactly(id);
  }

  @Test
  void badInputIsNamed() {
    assertThat(self.get(inbox + "?state=new").expect(400).path("field").asText())
        .isEqualTo("state");
    assertThat(self.post(inbox + "/items/x/burn").expect(400).path("field").asText())
        .isEqualTo("mark");
    assertThat(
            self.with("Last-Event-ID", "x")
                .get(inbox + "/stream")
                .expect(400)
                .path("field")
                .asText())
        .isEqualTo("Last-Event-ID");
  }

  private ObjectNode note(String body) {
    return Documents.json(
            "{'to': {'users': ['%s']}, 'route': {'channels': ['inbox']}}".formatted(user))
        .put("body", body);
  }

  private String deliver(ObjectNode notification) {
    String id = app.send(notification);
    app.awaitCount(id, Status.ACCEPTED, 1);
    return id;
  }

  private int mark(String id, String mark) {
    return self.post(inbox + "/items/" + Api.encode(id) + "/" + mark)
        .expect(200)
        .path("unread")
        .asInt(-1);
  }

  private List<String> ids(String query) {
    return self.items(inbox + query).stream().map(item -> item.path("id").asText()).toList();
  }

  private static void assertUnread(EventStream.Event event, int count) {
    assertThat(event.type()).isEqualTo("unread");
    assertThat(event.json().path("unread").asInt(-1)).isEqualTo(count);
  }
}
