package dev.belfry.benchmarks.sink;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http2.Http2ConnectionHandlerBuilder;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLException;

/** Accepts every APNs and FCM request on one loopback port, checks nothing, and counts. */
public final class Sink implements AutoCloseable {
  private static final int STREAMS_PER_CONNECTION = 1500;

  private final EventLoopGroup loop = new NioEventLoopGroup(1);
  private final List<Arrivals> expected = new CopyOnWriteArrayList<>();
  private final AtomicInteger strays = new AtomicInteger();
  private final int port;
  private volatile Duration delay = Duration.ZERO;
  private volatile boolean refusing;

  public Sink(KeyManagerFactory identity) throws SSLException {
    SslContext tls =
        SslContextBuilder.forServer(identity)
            .applicationProtocolConfig(
                new ApplicationProtocolConfig(
                    ApplicationProtocolConfig.Protocol.ALPN,
                    ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
                    ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
                    "h2"))
            .build();
    Channel server =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel connection) {
                    serve(connection, tls);
                  }
                })
            .bind(InetAddress.getLoopbackAddress(), 0)
            .syncUninterruptibly()
            .channel();
    this.port = ((InetSocketAddress) server.localAddress()).getPort();
  }

  public int port() {
    return port;
  }

  public String url() {
    return "https://127.0.0.1:" + port;
  }

  public void answerAfter(Duration delay) {
    this.delay = delay;
  }

  /** Whether to answer APNs requests with 503, and not count them. */
  public void refuse(boolean refusing) {
    this.refusing = refusing;
  }

  /** Starts counting for a range of devices, until {@link #settle}. */
  public Arrivals expect(int first, int devices) {
    Arrivals arrivals = new Arrivals(first, devices);
    expected.add(arrivals);
    return arrivals;
  }

  /** Stops counting, and throws unless exactly one push came for each device that was sent one. */
  public void settle(Arrivals arrivals, int sent) {
    expected.remove(arrivals);
    arrivals.checkOnceEach(sent);
    if (strays.get() > 0) {
      throw new IllegalStateException(strays + " pushes came that no measurement expected");
    }
  }

  /** How many pushes have come for devices outside every range. */
  public int unexpected() {
    return strays.get();
  }

  /** The CPU time that the sink has used. */
  public Duration cpu() {
    return Duration.ofNanos(
        loop.submit(ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime)
            .syncUninterruptibly()
            .getNow());
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 2, TimeUnit.SECONDS).syncUninterruptibly();
  }

  boolean refusing() {
    return refusing;
  }

  Duration delay() {
    return delay;
  }

  void arrived(int device) {
    for (Arrivals arrivals : expected) {
      if (arrivals.note(device)) {
        return;
      }
    }
    strays.incrementAndGet();
  }

  private void serve(SocketChannel connection, SslContext tls) {
    SinkConnection listener = new SinkConnection(this);
    var http2 =
        new Http2ConnectionHandlerBuilder()
            .server(true)
            .frameListener(listener)
            .initialSettings(
                Http2Settings.defaultSettings().maxConcurrentStreams(STREAMS_PER_CONNECTION))
            .build();
    listener.answerThrough(http2);
    connection.pipeline().addLast(tls.newHandler(connection.alloc()), http2, listener.hangUp());
  }
}
