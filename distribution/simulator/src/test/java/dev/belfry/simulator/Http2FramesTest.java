package dev.belfry.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersEncoder;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Settings;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Reads frames off a bare socket, for what client libraries hide. */
class Http2FramesTest extends SimulatorTestBase {
  private static final int HEADERS = 1;
  private static final int RESET = 3;
  private static final int SETTINGS = 4;
  private static final int PING = 6;
  private static final int GO_AWAY = 7;

  private record Frame(int stream, ByteBuffer payload) {}

  private SSLSocket socket;

  @AfterEach
  void hangUp() throws IOException {
    socket.close();
  }

  @Test
  void goAwayNamesTheLastStreamIgnoresLaterOnesAndLeavesTheSocketOpen() throws Exception {
    simulator.expo().forAll().goAwayAfter(2);
    connect(Port.EXPO);
    for (int stream = 1; stream <= 9; stream += 2) {
      push(stream);
    }

    assertThat(next(GO_AWAY).payload().getInt()).isEqualTo(3);
    write(PING, 0, 0, new byte[8]);
    assertThat(next(PING).payload().remaining()).isEqualTo(8);
    assertThat(journal.since(0, 10))
        .extracting(Received::token)
        .containsExactly("ExpoPushToken[1]", "ExpoPushToken[3]");
  }

  @Test
  void aStreamBeyondTheLimitIsRefusedAndCounted() throws Exception {
    simulator.expo().limitStreams(1);
    simulator.expo().forAll().always(Fault.hang());
    connect(Port.EXPO);
    push(1);
    push(3);

    Frame reset = next(RESET);
    assertThat(reset.stream()).isEqualTo(3);
    assertThat(Http2Error.valueOf(reset.payload().getInt())).isEqualTo(Http2Error.REFUSED_STREAM);
    assertThat(simulator.expo().counts().refusedStreams()).isEqualTo(1);
  }

  @Test
  void apnsStartsWithOneStream() throws Exception {
    ByteBuffer entries = connect(Port.APNS).payload();
    var settings = new Http2Settings();
    while (entries.hasRemaining()) {
      settings.put(entries.getChar(), Long.valueOf(entries.getInt()));
    }

    assertThat(settings.maxConcurrentStreams()).isEqualTo(1);
  }

  /** Gives the server's first SETTINGS frame, once it has been acknowledged. */
  private Frame connect(Port port) throws IOException {
    URI url = URI.create(simulator.url(port));
    socket =
        (SSLSocket)
            simulator.sslContext().getSocketFactory().createSocket(url.getHost(), url.getPort());
    socket.setSoTimeout(30_000);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setApplicationProtocols(new String[] {"h2"});
    socket.setSSLParameters(parameters);
    socket.getOutputStream().write("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n".getBytes(UTF_8));
    write(SETTINGS, 0, 0, new byte[0]);
    Frame settings = next(SETTINGS);
    write(SETTINGS, 1, 0, new byte[0]);
    return settings;
  }

  private void push(int stream) throws Exception {
    ByteBuf block = Unpooled.buffer();
    new DefaultHttp2HeadersEncoder((name, value) -> true)
        .encodeHeaders(
            stream,
            new DefaultHttp2Headers()
                .method("POST")
                .scheme("https")
                .path("/--/api/v2/push/send")
                .set("content-type", "application/json"),
            block);
    write(HEADERS, 4, stream, ByteBufUtil.getBytes(block));
    write(0, 1, stream, quoted("{'to':'ExpoPushToken[" + stream + "]'}").getBytes(UTF_8));
  }

  private void write(int type, int flags, int stream, byte[] payload) throws IOException {
    socket
        .getOutputStream()
        .write(
            ByteBufUtil.getBytes(
                Unpooled.buffer()
                    .writeMedium(payload.length)
                    .writeByte(type)
                    .writeByte(flags)
                    .writeInt(stream)
                    .writeBytes(payload)));
  }

  private Frame next(int type) throws IOException {
    var in = new DataInputStream(socket.getInputStream());
    while (true) {
      int lengthAndType = in.readInt();
      in.skipNBytes(1);
      var frame = new Frame(in.readInt(), ByteBuffer.wrap(in.readNBytes(lengthAndType >>> 8)));
      if ((lengthAndType & 0xff) == type) {
        return frame;
      }
    }
  }
}
