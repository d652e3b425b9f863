package dev.belfry.benchmarks.sink;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2FrameAdapter;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.util.AsciiString;
import io.netty.util.collection.IntObjectHashMap;
import io.netty.util.collection.IntObjectMap;
import java.time.Duration;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One client's connection to the sink. It runs on the sink's one event loop. */
final class SinkConnection extends Http2FrameAdapter {
  private static final Http2Headers APNS_OK = new DefaultHttp2Headers().status("200");
  private static final Http2Headers FCM_OK =
      new DefaultHttp2Headers().status("200").add("content-type", "application/json");
  private static final Http2Headers UNAVAILABLE = new DefaultHttp2Headers().status("503");
  private static final byte[] UNAVAILABLE_BODY =
      "{\"reason\":\"ServiceUnavailable\"}".getBytes(US_ASCII);
  private static final AsciiString COLLAPSE_ID = AsciiString.of("apns-collapse-id");
  private static final byte[] FCM_NAME =
      "{\"name\":\"projects/sink/messages/1\"}".getBytes(US_ASCII);

  private final Sink sink;
  private final IntObjectMap<StringBuilder> fcmBodies = new IntObjectHashMap<>();
  private final Set<Integer> refused = new HashSet<>();
  private @Nullable Http2ConnectionHandler http2;
  private boolean flushDue;

  SinkConnection(Sink sink) {
    this.sink = sink;
  }

  void answerThrough(Http2ConnectionHandler http2) {
    this.http2 = http2;
  }

  /** A client that goes away at the end of a measurement is nothing to log. */
  ChannelHandler hangUp() {
    return new ChannelInboundHandlerAdapter() {
      @Override
      public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        var unused = context.close();
      }
    };
  }

  @Override
  public void onHeadersRead(
      ChannelHandlerContext context,
      int stream,
      Http2Headers headers,
      int dependency,
      short weight,
      boolean exclusive,
      int padding,
      boolean last) {
    CharSequence path = headers.path();
    CharSequence probe = headers.get(COLLAPSE_ID);
    if (sink.refusing() && path.charAt(1) == '3') {
      refused.add(stream);
    } else if (probe != null) {
      sink.arrived(HexFormat.fromHexDigits(probe));
    } else if (path.charAt(1) == '3') {
      sink.arrived(HexFormat.fromHexDigits(path, path.length() - Tokens.DIGITS, path.length()));
    } else {
      fcmBodies.put(stream, new StringBuilder());
    }
  }

  @Override
  public int onDataRead(
      ChannelHandlerContext context, int stream, ByteBuf data, int padding, boolean last) {
    StringBuilder body = fcmBodies.get(stream);
    if (body != null) {
      body.append(data.toString(US_ASCII));
    }
    if (last && !refused.isEmpty() && refused.remove(stream)) {
      refuse(context, stream);
    } else if (last) {
      if (body != null) {
        fcmBodies.remove(stream);
        int number = body.indexOf(Tokens.FCM_MARK) + Tokens.FCM_MARK.length();
        sink.arrived(HexFormat.fromHexDigits(body, number, number + Tokens.DIGITS));
      }
      answerInTime(context, stream, body != null);
    }
    return data.readableBytes() + padding;
  }

  private void refuse(ChannelHandlerContext context, int stream) {
    var encoder = requireNonNull(http2).encoder();
    var unused = encoder.writeHeaders(context, stream, UNAVAILABLE, 0, false, context.newPromise());
    var unusedToo =
        encoder.writeData(
            context,
            stream,
            Unpooled.wrappedBuffer(UNAVAILABLE_BODY),
            0,
            true,
            context.newPromise());
  }

  private void answerInTime(ChannelHandlerContext context, int stream, boolean fcm) {
    Duration delay = sink.delay();
    if (delay.isZero()) {
      // The HTTP/2 handler flushes when this read is complete.
      answer(context, stream, fcm);
      return;
    }
    Runnable late =
        () -> {
          answer(context, stream, fcm);
          flushSoon(context);
        };
    var unused = context.executor().schedule(late, delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void answer(ChannelHandlerContext context, int stream, boolean fcm) {
    var encoder = requireNonNull(http2).encoder();
    var unused =
        encoder.writeHeaders(
            context, stream, fcm ? FCM_OK : APNS_OK, 0, !fcm, context.newPromise());
    if (fcm) {
      var unusedToo =
          encoder.writeData(
              context, stream, Unpooled.wrappedBuffer(FCM_NAME), 0, true, context.newPromise());
    }
  }

  /** One flush for all the answers that fall due together. */
  private void flushSoon(ChannelHandlerContext context) {
    if (!flushDue) {
      flushDue = true;
      context
          .executor()
          .execute(
              () -> {
                flushDue = false;
                requireNonNull(http2).flush(context);
              });
    }
  }
}
