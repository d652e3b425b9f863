package dev.belfry.contract;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import com.fasterxml.jackson.core.sym.ByteQuadsCanonicalizer;
import com.fasterxml.jackson.core.sym.CharsToNameCanonicalizer;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Makes parsers of bytes that soon forget the field names they have seen. Jackson's own keep
 * thousands of them for good, however long, in one table. Senders choose those names, and so could
 * fill the heap, or crowd the table until it refuses the next sender's document.
 */
final class ForgetfulFactory extends JsonFactory {
  private static final int LARGEST_THAT_SHARES = 8 << 10;
  private static final int BYTES_PER_TABLE = 128 << 10;

  private final AtomicInteger bytesSeen = new AtomicInteger();
  private volatile ByteQuadsCanonicalizer shared = ByteQuadsCanonicalizer.createRoot();

  ForgetfulFactory(JsonFactoryBuilder builder) {
    super(builder.disable(Feature.INTERN_FIELD_NAMES));
  }

  private ForgetfulFactory(ForgetfulFactory original) {
    super(original, null);
  }

  @Override
  public JsonFactory copy() {
    return new ForgetfulFactory(this);
  }

  @Override
  public String getFormatName() {
    return FORMAT_NAME_JSON;
  }

  @Override
  protected JsonParser _createParser(byte[] bytes, int offset, int length, IOContext context)
      throws IOException {
    boolean shares = length <= LARGEST_THAT_SHARES;
    // A crowded table that is shared is not this document's fault.
    int excused = shares ? Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW.getMask() : 0;
    return new ByteSourceJsonBootstrapper(context, bytes, offset, length)
        .constructParser(
            _parserFeatures,
            _objectCodec,
            shares ? sharedTable(length) : ByteQuadsCanonicalizer.createRoot(),
            CharsToNameCanonicalizer.createRoot(this),
            _factoryFeatures & ~excused);
  }

  private ByteQuadsCanonicalizer sharedTable(int length) {
    if (bytesSeen.addAndGet(length) > BYTES_PER_TABLE) {
      bytesSeen.set(length);
      shared = ByteQuadsCanonicalizer.createRoot();
    }
    return shared;
  }
}
