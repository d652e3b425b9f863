package dev.belfry.avatar.picture;

import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.Unavailable;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import net.coobird.thumbnailator.Thumbnails;
import net.coobird.thumbnailator.util.exif.ExifFilterUtils;

/**
 * Makes pictures from files. Large files take turns on one thread, which bounds their memory, and
 * small ones have another, so that they never wait behind a large one.
 */
public final class Shrinker implements AutoCloseable {
  private static final long LARGE_PIXELS = 1_500_000;
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private final int size;
  private final long maxPixels;

  // Their queues are bounded by the fetch slots, each of which is held until its file is shrunk.
  private final ExecutorService small = thread("belfry-avatars-small");
  private final ExecutorService large = thread("belfry-avatars-large");

  public Shrinker(int size, long maxPixels) {
    this.size = size;
    this.maxPixels = maxPixels;
  }

  /** Fails with {@link Unavailable} if the file is past a limit or cannot be read. */
  public CompletableFuture<Picture> shrink(Supplier<byte[]> file) {
    return on(small, () -> new OriginalPicture(file.get(), maxPixels))
        .thenCompose(
            original ->
                on(original.pixels() > LARGE_PIXELS ? large : small, () -> shrink(original)));
  }

  private Picture shrink(OriginalPicture original) throws IOException {
    BufferedImage square =
        Thumbnails.of(original.middleSquare(Math.max(1024, 2 * size), PATIENCE))
            .forceSize(size, size)
            .imageType(BufferedImage.TYPE_INT_ARGB)
            .asBufferedImage();
    return Encoder.encode(
        ExifFilterUtils.getFilterForOrientation(original.orientation()).apply(square));
  }

  @Override
  public void close() {
    small.shutdownNow();
    large.shutdownNow();
  }

  private static <T> CompletableFuture<T> on(ExecutorService thread, Callable<T> step) {
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return step.call();
          } catch (Unavailable e) {
            throw e;
          } catch (Exception | OutOfMemoryError | StackOverflowError e) {
            // Decoders meet a damaged file with every kind of failure, a huge allocation included.
            throw new Unavailable(FetchFailure.NOT_A_PICTURE);
          }
        },
        thread);
  }

  private static ExecutorService thread(String name) {
    return Executors.newSingleThreadExecutor(new DefaultThreadFactory(name, true));
  }
}
