package dev.belfry.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  @ParameterizedTest
  @ValueSource(strings = {"", "x", "é", "xyz"})
  void anEmojiTakesFourBytesWhereverTheWritersBufferEnds(String start) {
    String text = start + "😀".repeat(6000);

    assertThat(Json.write(Map.of(text, text)))
        .isEqualTo(("{\"" + text + "\":\"" + text + "\"}").getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\ud83d", "\ud83dx", "\ude00x", "\ud83d\"", "\ud83d😀", "\ude00\ud83d"})
  void halfAnEmojiIsNotJoinedToWhatFollows(String text) {
    assertThat(Json.read(Json.write(text), String.class)).isEqualTo(text);
  }

  @Test
  void anEmojiThatWasStoredAsEscapesStillReads() {
    byte[] stored = "{\"name\":\"\\uD83D\\uDE00\"}".getBytes(UTF_8);

    assertThat(Json.read(stored, Sender.class).name()).isEqualTo("😀");
    Sender sender = new Sender(null, "😀", null);
    assertThat(Json.isWritten(stored, sender)).isTrue();
    assertThat(Json.isWritten(Json.write(sender), sender)).isTrue();
    assertThat(Json.isWritten("{\"name\": \"😀\"}".getBytes(UTF_8), sender)).isFalse();
  }
}
