package dev.belfry.avatar.origin;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.Unavailable;
import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.guard.AddressRefused;
import dev.belfry.kit.guard.WebAddress;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One fetch, through its redirects. Its steps run one after another; only the timeout cuts in. */
final class Download {
  private static final int MOST_REDIRECTS = 5;
  private static final int LONGEST_VALIDATOR = 256;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final Pattern MAX_AGE =
      Pattern.compile("(?i)max-age=([0-9]{1,9})\\b|no-cache|no-store");
  private static final int PAGE_BYTES = 32 << 10;
  private static final int LEAST_PROGRESS = 32 << 10;

  private final Function<WebAddress, Future<HttpClientRequest>> connector;
  private final Validators known;
  private final Slots.Slot slot;
  private final long maxBytes;
  private final Promise<Fetched> result = Promise.promise();

  /** Of one size, so that an origin that sends a byte at a time costs no more memory. */
  private final List<ByteBuffer> pages = new ArrayList<>();

  private volatile @Nullable HttpClientRequest current;
  private volatile boolean queued;

  /** What {@code received} was after the last chunk, for the thread that watches for a stall. */
  private volatile int progress;

  private int redirects;
  private int received;
  private int receivedAtLastLook;

  Download(
      Function<WebAddress, Future<HttpClientRequest>> connector,
      Validators known,
      Slots.Slot slot,
      long maxBytes) {
    this.connector = connector;
    this.known = known;
    this.slot = slot;
    this.maxBytes = maxBytes;
  }

  Future<Fetched> start(WebAddress url) {
    ask(url);
    return result.future();
  }

  void timeOut() {
    fail(queued ? FetchFailure.BUSY : FetchFailure.TIMEOUT);
  }

  /** Gives up a large download that others wait behind, if it has stalled since the last call. */
  void yieldIfStalled() {
    int now = progress;
    if (!queued && now - receivedAtLastLook < LEAST_PROGRESS && slot.inTheWay()) {
      fail(FetchFailure.TIMEOUT);
    }
    // Time spent in the queue is not the origin's fault.
    receivedAtLastLook = queued ? 0 : now;
  }

  private void ask(WebAddress url) {
    connector.apply(url).onSuccess(request -> send(request, url)).onFailure(this::broke);
  }

  private void send(HttpClientRequest request, WebAddress url) {
    current = request;
    request.exceptionHandler(failure -> brokeOff(request, failure));
    if (result.future().isComplete()) {
      request.reset();
      return;
    }
    request.putHeader("User-Agent", "Belfry avatar cache");
    request.putHeader("Accept", "image/jpeg, image/png, image/gif, image/webp;q=0.9, */*;q=0.1");
    if (known.entityTag() != null) {
      request.putHeader("If-None-Match", known.entityTag());
    } else if (known.lastModified() != null) {
      request.putHeader("If-Modified-Since", known.lastModified());
    }
    request
        .response()
        .onSuccess(response -> answered(response, url))
        .onFailure(failure -> brokeOff(request, failure));
    request.end();
  }

  private void answered(HttpClientResponse response, WebAddress url) {
    response.exceptionHandler(failure -> brokeOff(response.request(), failure));
    int status = response.statusCode();
    String location = response.getHeader("Location");
    if (REDIRECTS.contains(status) && location != null) {
      follow(url, location);
    } else if (status == 304 && !known.equals(Validators.NONE)) {
      result.tryComplete(new Fetched.Unchanged(maxAge(response)));
    } else if (status != 200) {
      fail(FetchFailure.ORIGIN_ERROR);
    } else if (declaredLength(response) > maxBytes) {
      fail(FetchFailure.TOO_LARGE);
    } else {
      Validators validators =
          new Validators(validator(response, "ETag"), validator(response, "Last-Modified"));
      response.handler(chunk -> keep(chunk, response));
      response.endHandler(
          end ->
              result.tryComplete(
                  new Fetched.Changed(this::takeFile, validators, maxAge(response))));
    }
  }

  private void follow(WebAddress from, String location) {
    hangUp();
    if (++redirects > MOST_REDIRECTS) {
      fail(FetchFailure.TOO_MANY_REDIRECTS);
      return;
    }
    try {
      WebAddress next = from.resolve(location);
      queueFor(slot.moveTo(next.host()), () -> ask(next));
    } catch (AddressRefused e) {
      broke(e);
    }
  }

  private void keep(Buffer chunk, HttpClientResponse response) {
    if (result.future().isComplete() || (long) received + chunk.length() > maxBytes) {
      fail(FetchFailure.TOO_LARGE);
      return;
    }
    boolean small = received <= Slots.SMALL_BYTES;
    byte[] bytes = chunk.getBytes();
    for (int at = 0; at < bytes.length; ) {
      if (received % PAGE_BYTES == 0) {
        pages.add(ByteBuffer.allocate(PAGE_BYTES));
      }
      ByteBuffer page = pages.get(pages.size() - 1);
      int length = Math.min(page.remaining(), bytes.length - at);
      page.put(bytes, at, length);
      at += length;
      received += length;
    }
    progress = received;
    if (small && received > Slots.SMALL_BYTES) {
      response.pause();
      queueFor(slot.enlarge(), response::resume);
    }
  }

  /** Lets go of the pages, so that a file which waits to be decoded is held once. */
  private byte[] takeFile() {
    ByteBuffer file = ByteBuffer.allocate(received);
    pages.forEach(page -> file.put(page.flip()));
    pages.clear();
    return file.array();
  }

  private void queueFor(Future<Slots.Slot> turn, Runnable next) {
    queued = true;
    turn.onSuccess(
        admitted -> {
          queued = false;
          next.run();
        });
  }

  /** A request that was hung up on reports that too, which is no news. */
  private void brokeOff(HttpClientRequest request, Throwable cause) {
    if (request.equals(current)) {
      broke(cause);
    }
  }

  private void broke(Throwable cause) {
    fail(
        Causes.find(cause, AddressRefused.class) != null
            ? FetchFailure.ADDRESS_REFUSED
            : FetchFailure.UNREACHABLE);
  }

  private void fail(FetchFailure failure) {
    if (result.tryFail(new Unavailable(failure))) {
      hangUp();
    }
  }

  private void hangUp() {
    HttpClientRequest request = current;
    current = null;
    if (request != null) {
      request.reset();
    }
  }

  private static long declaredLength(HttpClientResponse response) {
    String length = requireNonNullElse(response.getHeader("Content-Length"), "");
    return length.matches("[0-9]{1,18}") ? Long.parseLong(length) : 0;
  }

  private static @Nullable String validator(HttpClientResponse response, String header) {
    String value = response.getHeader(header);
    return value != null && value.length() <= LONGEST_VALIDATOR && value.matches("[ -~]+")
        ? value
        : null;
  }

  private static @Nullable Duration maxAge(HttpClientResponse response) {
    Matcher directive =
        MAX_AGE.matcher(requireNonNullElse(response.getHeader("Cache-Control"), ""));
    return directive.find()
        ? Duration.ofSeconds(Long.parseLong(requireNonNullElse(directive.group(1), "0")))
        : null;
  }
}
