package dev.belfry.simulator.wire;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslHandler;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;

/** A client's connection. */
public interface Connection {
  Channel channel();

  /** Announces how many HTTP/2 streams may be open at once. Any thread may call it. */
  void limitStreams(int streams);

  int openStreams();

  /** Drops the connection with no GOAWAY. */
  void close();

  default @Nullable X509Certificate clientCertificate() {
    try {
      return (X509Certificate)
          channel().pipeline().get(SslHandler.class).engine().getSession().getPeerCertificates()[0];
    } catch (SSLPeerUnverifiedException e) {
      return null;
    }
  }
}
