package dev.belfry.simulator.wire;

import io.netty.channel.Channel;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** One request and the ways to end it. Use it on the connection's own thread. */
public abstract class Exchange {
  private final Connection connection;
  private final Request request;
  private Runnable onEnd = () -> {};
  private boolean ended;

  Exchange(Connection connection, Request request) {
    this.connection = connection;
    this.request = request;
  }

  public Connection connection() {
    return connection;
  }

  public Request request() {
    return request;
  }

  public abstract void respond(Response response);

  /** Resets the stream. HTTP/1.1 has none, so there the connection closes. */
  public abstract void reset();

  /** Answers, then takes no more requests. On HTTP/2 the socket stays open. */
  public abstract void respondAndGoAway(Response response);

  /** Runs the action after the delay, unless the client has given up by then. */
  public void after(Duration delay, Runnable action) {
    if (delay.isZero()) {
      action.run();
      return;
    }
    Channel channel = connection.channel();
    Runnable unlessEnded =
        () -> {
          if (!ended) {
            action.run();
            channel.flush();
          }
        };
    var unused = channel.eventLoop().schedule(unlessEnded, delay.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Names what to run once the request is answered, reset or abandoned. */
  public void onEnd(Runnable action) {
    onEnd = action;
  }

  void end() {
    if (!ended) {
      ended = true;
      onEnd.run();
    }
  }
}
