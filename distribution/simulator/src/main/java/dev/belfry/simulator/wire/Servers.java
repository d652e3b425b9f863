package dev.belfry.simulator.wire;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.ApplicationProtocolNegotiationHandler;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;

/**
 * The listening sockets and the two threads that serve them. It stands on Netty itself because APNs
 * speaks HTTP/2 to clients that skip ALPN, which the usual HTTP servers take for HTTP/1.1.
 */
public final class Servers implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Servers.class.getName());

  /** What is spoken on a port. */
  public enum Protocol {
    PLAIN_HTTP_1,
    /** TLS, then HTTP/2 or HTTP/1.1 as ALPN decides. */
    NEGOTIATED,
    /** TLS with an optional client certificate, then HTTP/2 with or without ALPN. */
    HTTP_2_ONLY
  }

  private final String address;
  private final SslContext negotiated;
  private final SslContext http2Only;
  private final EventLoopGroup threads;

  public Servers(String address, KeyManagerFactory identity, TrustManagerFactory clients) {
    this.address = address;
    try {
      negotiated =
          tls(identity, ApplicationProtocolNames.HTTP_2, ApplicationProtocolNames.HTTP_1_1)
              .trustManager(clients)
              .build();
      http2Only =
          tls(identity, ApplicationProtocolNames.HTTP_2)
              .trustManager(clients)
              .clientAuth(ClientAuth.OPTIONAL)
              .build();
    } catch (SSLException e) {
      throw new UncheckedIOException(e);
    }
    threads = new NioEventLoopGroup(2, new DefaultThreadFactory("simulator", true));
  }

  /** Listens on the port, or on a free one if it is 0, and gives the port taken. */
  public int listen(int port, Protocol protocol, Endpoint endpoint) throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(threads)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    serve(channel, protocol, endpoint);
                  }
                })
            .bind(address, port)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "The simulator cannot listen on %s:%d: %s".formatted(address, port, bound.cause()),
          bound.cause());
    }
    return ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  @Override
  public void close() {
    threads.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
  }

  private void serve(Channel channel, Protocol protocol, Endpoint endpoint) {
    if (protocol == Protocol.PLAIN_HTTP_1) {
      Http1Connection.serve(channel, endpoint);
      return;
    }
    SslContext tls = protocol == Protocol.HTTP_2_ONLY ? http2Only : negotiated;
    String withoutAlpn =
        protocol == Protocol.HTTP_2_ONLY
            ? ApplicationProtocolNames.HTTP_2
            : ApplicationProtocolNames.HTTP_1_1;
    channel
        .pipeline()
        .addLast(
            tls.newHandler(channel.alloc()),
            new ApplicationProtocolNegotiationHandler(withoutAlpn) {
              @Override
              protected void configurePipeline(ChannelHandlerContext context, String chosen) {
                if (chosen.equals(ApplicationProtocolNames.HTTP_2)) {
                  Http2Connection.serve(channel, endpoint);
                } else {
                  Http1Connection.serve(channel, endpoint);
                }
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                drop(context, cause);
              }
            });
  }

  /** Clients that vanish or distrust the certificate are routine here. Anything else is a bug. */
  static void drop(ChannelHandlerContext context, Throwable cause) {
    boolean routine = cause instanceof IOException || cause.getCause() instanceof IOException;
    LOG.log(
        routine ? System.Logger.Level.DEBUG : System.Logger.Level.WARNING,
        "Closing a connection",
        cause);
    var unused = context.close();
  }

  private static SslContextBuilder tls(KeyManagerFactory identity, String... protocols) {
    return SslContextBuilder.forServer(identity)
        .sslProvider(SslProvider.JDK)
        .applicationProtocolConfig(
            new ApplicationProtocolConfig(
                ApplicationProtocolConfig.Protocol.ALPN,
                ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
                ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
                protocols));
  }
}
