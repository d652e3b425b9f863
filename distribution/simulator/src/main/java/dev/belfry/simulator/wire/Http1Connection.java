package dev.belfry.simulator.wire;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import org.jspecify.annotations.Nullable;

/** An HTTP/1.1 connection, which carries one request at a time. */
final class Http1Connection extends SimpleChannelInboundHandler<FullHttpRequest>
    implements Connection {
  private final Channel channel;
  private final Endpoint endpoint;
  private @Nullable Exchange current;

  private Http1Connection(Channel channel, Endpoint endpoint) {
    this.channel = channel;
    this.endpoint = endpoint;
  }

  static void serve(Channel channel, Endpoint endpoint) {
    var connection = new Http1Connection(channel, endpoint);
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(),
            new HttpServerKeepAliveHandler(),
            new HttpObjectAggregator(Request.MAX_BODY_BYTES),
            connection);
    endpoint.opened(connection);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest message) {
    var request = new Request(message.method().name(), message.uri());
    message.headers().forEach(header -> request.addHeader(header.getKey(), header.getValue()));
    request.append(message.content());
    Exchange exchange = new Http1Exchange(request);
    current = exchange;
    if (message.decoderResult().isFailure()) {
      exchange.respondAndGoAway(Response.empty(400));
    } else {
      endpoint.handle(exchange);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (current != null) {
      current.end();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Servers.drop(context, cause);
  }

  @Override
  public Channel channel() {
    return channel;
  }

  @Override
  public void limitStreams(int streams) {}

  @Override
  public int openStreams() {
    return 1;
  }

  @Override
  public void close() {
    var unused = channel.close();
  }

  private final class Http1Exchange extends Exchange {
    Http1Exchange(Request request) {
      super(Http1Connection.this, request);
    }

    @Override
    public void respond(Response response) {
      FullHttpResponse message =
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1,
              HttpResponseStatus.valueOf(response.status()),
              Unpooled.copiedBuffer(response.body(), response.charset()));
      response.headers().forEach((name, value) -> message.headers().set(name, value));
      HttpUtil.setContentLength(message, message.content().readableBytes());
      end();
      var unused = channel.writeAndFlush(message);
    }

    @Override
    public void reset() {
      close();
    }

    @Override
    public void respondAndGoAway(Response response) {
      respond(response.with("connection", "close"));
    }
  }
}
