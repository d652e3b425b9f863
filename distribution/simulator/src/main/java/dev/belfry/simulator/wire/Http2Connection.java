package dev.belfry.simulator.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http2.DefaultHttp2Connection;
import io.netty.handler.codec.http2.DefaultHttp2ConnectionDecoder;
import io.netty.handler.codec.http2.DefaultHttp2ConnectionEncoder;
import io.netty.handler.codec.http2.DefaultHttp2FrameReader;
import io.netty.handler.codec.http2.DefaultHttp2FrameWriter;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.Http2ConnectionDecoder;
import io.netty.handler.codec.http2.Http2ConnectionEncoder;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2EventAdapter;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2Stream;
import java.util.HashMap;
import java.util.Map;

/** An HTTP/2 connection. Answers written while reading are flushed together when the read ends. */
final class Http2Connection extends Http2ConnectionHandler implements Connection {
  private static final String GO_AWAY_REASON = "{\"reason\":\"Shutdown\"}";

  private final Channel channel;
  private final Endpoint endpoint;
  private final Map<Integer, Exchange> exchanges = new HashMap<>();
  private int streamLimit;
  private int lastHandledStream;
  private boolean goneAway;
  private boolean dropped;

  private Http2Connection(
      Http2ConnectionDecoder decoder,
      Http2ConnectionEncoder encoder,
      int streamLimit,
      Channel channel,
      Endpoint endpoint) {
    super(decoder, encoder, Http2Settings.defaultSettings().maxConcurrentStreams(streamLimit));
    this.streamLimit = streamLimit;
    this.channel = channel;
    this.endpoint = endpoint;
  }

  static void serve(Channel channel, Endpoint endpoint) {
    var state = new DefaultHttp2Connection(true);
    var encoder = new DefaultHttp2ConnectionEncoder(state, new DefaultHttp2FrameWriter());
    var decoder = new DefaultHttp2ConnectionDecoder(state, encoder, new DefaultHttp2FrameReader());
    var connection =
        new Http2Connection(decoder, encoder, endpoint.initialStreams(), channel, endpoint);
    Frames frames = connection.new Frames();
    decoder.frameListener(frames);
    state.addListener(frames);
    connection.gracefulShutdownTimeoutMillis(0);
    channel.pipeline().addLast(connection);
    endpoint.opened(connection);
  }

  @Override
  public Channel channel() {
    return channel;
  }

  @Override
  public void limitStreams(int streams) {
    if (!channel.eventLoop().inEventLoop()) {
      channel.eventLoop().execute(() -> limitStreams(streams));
    } else if (streams != streamLimit && channel.isActive()) {
      streamLimit = streams;
      ChannelHandlerContext context = context();
      var unused =
          encoder()
              .writeSettings(
                  context, new Http2Settings().maxConcurrentStreams(streams), context.newPromise());
      flush(context);
    }
  }

  @Override
  public int openStreams() {
    return connection().numActiveStreams();
  }

  @Override
  public void close() {
    dropped = true;
    channel.flush();
    // From this handler's own context, so that it does not get to close gracefully.
    var unused = context().close();
  }

  @Override
  protected void onStreamError(
      ChannelHandlerContext context,
      boolean outbound,
      Throwable cause,
      Http2Exception.StreamException error) {
    if (error.error() == Http2Error.REFUSED_STREAM && !goneAway) {
      endpoint.streamRefused();
    }
    super.onStreamError(context, outbound, cause, error);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Servers.drop(context, cause);
  }

  private ChannelHandlerContext context() {
    return channel.pipeline().context(this);
  }

  private final class Frames extends Http2EventAdapter {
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
      if (!exchanges.containsKey(stream)) {
        var request = new Request(String.valueOf(headers.method()), String.valueOf(headers.path()));
        for (Map.Entry<CharSequence, CharSequence> header : headers) {
          if (header.getKey().charAt(0) != ':') {
            request.addHeader(header.getKey().toString(), header.getValue().toString());
          }
        }
        exchanges.put(stream, new Http2Exchange(context, stream, request));
      }
      if (last) {
        handle(stream);
      }
    }

    @Override
    public int onDataRead(
        ChannelHandlerContext context, int stream, ByteBuf data, int padding, boolean last) {
      Exchange exchange = exchanges.get(stream);
      if (exchange != null) {
        exchange.request().append(data);
      }
      if (last) {
        handle(stream);
      }
      return data.readableBytes() + padding;
    }

    @Override
    public void onStreamClosed(Http2Stream stream) {
      Exchange exchange = exchanges.remove(stream.id());
      if (exchange != null) {
        exchange.end();
      }
    }

    private void handle(int stream) {
      Exchange exchange = exchanges.get(stream);
      if (exchange != null && !dropped && !(goneAway && stream > lastHandledStream)) {
        lastHandledStream = Math.max(lastHandledStream, stream);
        endpoint.handle(exchange);
      }
    }
  }

  private final class Http2Exchange extends Exchange {
    private final ChannelHandlerContext context;
    private final int stream;

    Http2Exchange(ChannelHandlerContext context, int stream, Request request) {
      super(Http2Connection.this, request);
      this.context = context;
      this.stream = stream;
    }

    @Override
    public void respond(Response response) {
      Http2Headers headers = new DefaultHttp2Headers().status(Integer.toString(response.status()));
      response.headers().forEach((name, value) -> headers.set(name, value));
      boolean empty = response.body().isEmpty();
      end();
      var unused = encoder().writeHeaders(context, stream, headers, 0, empty, context.newPromise());
      if (!empty) {
        ByteBuf body = Unpooled.wrappedBuffer(response.body().getBytes(response.charset()));
        var unusedToo = encoder().writeData(context, stream, body, 0, true, context.newPromise());
      }
    }

    @Override
    public void reset() {
      var unused =
          resetStream(context, stream, Http2Error.INTERNAL_ERROR.code(), context.newPromise());
    }

    @Override
    public void respondAndGoAway(Response response) {
      respond(response);
      flush(context);
      goneAway = true;
      ByteBuf reason = ByteBufUtil.writeUtf8(context.alloc(), GO_AWAY_REASON);
      // Behind Netty's back, which would close the socket on the first body of a later stream.
      var unused =
          encoder()
              .frameWriter()
              .writeGoAway(
                  context,
                  lastHandledStream,
                  Http2Error.NO_ERROR.code(),
                  reason,
                  context.newPromise());
    }
  }
}
