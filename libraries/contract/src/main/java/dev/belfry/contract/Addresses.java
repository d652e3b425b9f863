package dev.belfry.contract;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Checks and normalises each provider's tokens. A malformed one is refused, never repaired. */
public final class Addresses {
  /** The fields that {@link #read} takes. */
  public static final Set<String> FIELDS = Set.of("provider", "token", "environment", "keys");

  private static final int MAX_TOKEN = 2048;
  private static final Pattern APNS = Pattern.compile("[0-9a-fA-F]{2,512}");
  private static final Pattern FCM = Pattern.compile("[\\w:.~+/=-]+");
  private static final Pattern INSTALLATION_ID = Pattern.compile("[c-f][\\w-]{21}");
  private static final Pattern EXPO =
      Pattern.compile(
          "Expo(nent)?PushToken\\[[^\\]\\s]+]|\\p{Alnum}{8}(-\\p{Alnum}{4}){3}-\\p{Alnum}{12}");
  private static final Pattern EMAIL =
      Pattern.compile(
          "[\\w.!#$%&'*+/=?^`{|}~-]{1,64}@[\\p{Alnum}-]{1,63}(\\.[\\p{Alnum}-]{1,63}){1,8}");
  private static final Pattern PHONE = Pattern.compile("\\+[1-9][0-9]{6,14}");
  private static final Pattern PHONE_SPACING = Pattern.compile("[ ().-]");

  private static final BigInteger P256_PRIME =
      new BigInteger("ffffffff00000001000000000000000000000000ffffffffffffffffffffffff", 16);
  private static final BigInteger P256_B =
      new BigInteger("5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604b", 16);

  private Addresses() {}

  public static Address read(Fields fields) {
    Provider provider = fields.required("provider", Values.oneOf(Provider.class));
    if (provider == Provider.INBOX) {
      throw new InvalidInput(fields.path("provider"), "cannot be inbox: every user has one");
    }
    String token =
        fields.required("token", (path, value) -> token(provider, path, Values.text(path, value)));
    Environment environment = fields.optional("environment", Addresses::environment);
    return new Address(
        provider,
        token,
        provider == Provider.APNS ? environment : null,
        provider == Provider.WEB_PUSH ? fields.required("keys", Addresses::keys) : null);
  }

  /** The one spelling under which a token is stored. */
  public static String token(Provider provider, String path, String written) {
    String token = Texts.name(path, written.strip(), MAX_TOKEN);
    return switch (provider) {
      case APNS -> {
        if (token.length() % 2 != 0 || !APNS.matcher(token).matches()) {
          throw new InvalidInput(
              path, "must be an APNs token: an even number of hex digits, at most 512");
        }
        yield token.toLowerCase(Locale.ROOT);
      }
      case FCM -> matching(FCM, token, path, "an FCM registration token or installation id");
      case EXPO -> matching(EXPO, token, path, "an Expo token, such as ExponentPushToken[…]");
      case WEB_PUSH -> endpoint(path, token);
      case EMAIL -> {
        int at = matching(EMAIL, token, path, "a bare email address").indexOf('@');
        yield token.substring(0, at) + token.substring(at).toLowerCase(Locale.ROOT);
      }
      case SMS ->
          matching(
              PHONE,
              PHONE_SPACING.matcher(token).replaceAll(""),
              path,
              "a phone number with + and its country code");
      case INBOX -> throw new InvalidInput(path, "does not apply to the inbox");
    };
  }

  /** Whether an FCM token is a Firebase installation id, which is sent as {@code fid}. */
  public static boolean isInstallationId(String fcmToken) {
    return INSTALLATION_ID.matcher(fcmToken).matches();
  }

  private static String matching(Pattern form, String token, String path, String expected) {
    if (!form.matcher(token).matches()) {
      throw new InvalidInput(path, "must be " + expected);
    }
    return token;
  }

  private static Environment environment(String path, JsonNode value) {
    // The entitlement that decides it spells the sandbox "development".
    return value.asText().equalsIgnoreCase("development")
        ? Environment.SANDBOX
        : WireName.parse(Environment.class, path, value.asText());
  }

  private static String endpoint(String path, String token) {
    try {
      URI endpoint = new URI(token);
      if (!"https".equalsIgnoreCase(endpoint.getScheme())
          || endpoint.getHost() == null
          || endpoint.getRawUserInfo() != null) {
        throw new InvalidInput(path, "must be the subscription's https endpoint");
      }
      return token;
    } catch (URISyntaxException e) {
      throw new InvalidInput(path, "must be the subscription's https endpoint");
    }
  }

  private static WebPushKeys keys(String path, JsonNode value) {
    Fields keys = Fields.of(value, path, Set.of("p256dh", "auth"));
    byte[] point = keys.required("p256dh", Addresses::base64);
    byte[] auth = keys.required("auth", Addresses::base64);
    if (!isOnP256(point)) {
      throw new InvalidInput(keys.path("p256dh"), "must be an uncompressed point on P-256");
    }
    if (auth.length != 16) {
      throw new InvalidInput(keys.path("auth"), "must be 16 bytes");
    }
    Base64.Encoder encoder = Base64.getUrlEncoder().withoutPadding();
    return new WebPushKeys(encoder.encodeToString(point), encoder.encodeToString(auth));
  }

  private static byte[] base64(String path, JsonNode value) {
    try {
      return Base64.getUrlDecoder()
          .decode(Values.text(path, value).strip().replace('+', '-').replace('/', '_'));
    } catch (IllegalArgumentException e) {
      throw new InvalidInput(path, "must be base64url");
    }
  }

  private static boolean isOnP256(byte[] point) {
    if (point.length != 65 || point[0] != 4) {
      return false;
    }
    BigInteger x = new BigInteger(1, point, 1, 32);
    BigInteger y = new BigInteger(1, point, 33, 32);
    BigInteger curve = x.pow(3).subtract(x.multiply(BigInteger.valueOf(3))).add(P256_B);
    return x.max(y).compareTo(P256_PRIME) < 0
        && y.pow(2).subtract(curve).mod(P256_PRIME).signum() == 0;
  }
}
